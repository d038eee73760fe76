// What the plain form and --stdin share.
import { configure, genSaltSync, hash } from "../../compat/bcryptjs/api.js";
import { escaped, type Style } from "../arguments/flags.js";
import { Mistake } from "../mistake.js";
import { print } from "../output/stdout.js";
import { withBar } from "../output/terminal.js";

export const QUOTE_IT = "Put a salt in single quotes, or the shell will eat its dollar signs";

export function newSalt(rounds: number, { variant }: Style): string {
  return genSaltSync(rounds, variant?.[1] as "a" | "b" | "y" | undefined);
}

export function checkedSalt(salt: string, { variant }: Style): string {
  if (!variant || salt.startsWith(`$${variant}$`)) return salt;
  throw new Mistake(`The salt is not of --variant ${variant}. ${QUOTE_IT}`);
}

export async function printHash(password: string, salt: string, style: Style): Promise<void> {
  configure({ threads: 0 }); // One hash gains nothing from a thread.
  const result = await withBar((onProgress) => hash(password, salt, null, onProgress));
  await print(escaped(result, style));
}
