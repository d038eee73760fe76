// The salt of a new hash, and how the hash is printed, as --variant and --escape ask.
import { configure, genSaltSync, hash } from "../compat/bcryptjs/api.js";
import { ESCAPES, type HashFlags } from "./arguments/flags.js";
import { print } from "./output.js";
import { withProgress } from "./progress.js";
import { UsageError } from "./usage-error.js";

export const QUOTE_IT =
  "Put a salt in single quotes, or the shell will read its dollar signs as variables";

export function newSalt(rounds: number, { variant }: HashFlags): string {
  return genSaltSync(rounds, variant?.[1] as "a" | "b" | "y" | undefined);
}

export function checkedSalt(salt: string, { variant }: HashFlags): string {
  if (!variant || salt.startsWith(`$${variant}$`)) return salt;
  throw new UsageError(`The salt does not match --variant ${variant}. ${QUOTE_IT}`);
}

export function escaped(hash: string, { escape }: HashFlags): string {
  return escape ? hash.split("$").join(ESCAPES[escape]) : hash;
}

export async function printHash(password: string, salt: string, flags: HashFlags): Promise<void> {
  configure({ threads: 0 }); // One hash gains nothing from a thread.
  const result = await withProgress((onProgress) => hash(password, salt, null, onProgress));
  await print(escaped(result, flags));
}
