// What a login checks. A custom format may take a hash that it cannot read, as one for rows in
// clear text takes every value.
import { textOf } from "../common/bytes.js";
import { PasswordError, type PasswordErrorCode } from "../common/error.js";
import { withoutPadding } from "../common/padding.js";
import type { Spelling } from "../common/secrets.js";
import type { StoredHash } from "../schemes/scheme.js";
import { isSurelyHash } from "./diagnose.js";
import { caseWasChanged, hasOneCase } from "./letter-case.js";
import { checkUsable, open, type OpenConfig } from "./open.js";
import { parse, type ParseConfig, type Parsed } from "./parse.js";
import { decoded } from "./tidy.js";

export interface ReadingsConfig extends OpenConfig {
  maxCost: number;
  /** Reads a value as if there were no custom formats. */
  withoutCustom: ParseConfig;
}

export interface Readings {
  hashes: StoredHash[];
  /** What is wrong with the stored value if the password matches none of them. */
  fault?: PasswordError;
}

/** These describe a healthy value, which a custom format may well read. */
const NO_FAULTS: PasswordErrorCode[] = ["ERR_STORED_UNKNOWN", "ERR_STORED_OTHER_ALGORITHM"];

/** A format may trim, fold or normalize what is typed before it compares. */
function holds({ value }: Spelling, hash: string): boolean {
  if (value.length < hash.length) return false;
  const typed = typeof value === "string" ? value : (textOf(value) ?? "");
  const fold = (text: string): string => text.normalize("NFKC").toLowerCase();
  return fold(typed).includes(fold(hash));
}

async function withoutCustom(
  value: string,
  typed: Spelling,
  config: ReadingsConfig,
): Promise<Readings> {
  try {
    // The value has passed `requireSealed` already, inside its seal.
    const rules = { ...config, ...config.withoutCustom, requireSealed: false };
    return await readingsOf(parse(value, rules), typed, rules);
  } catch (fault) {
    if (!(fault instanceof PasswordError)) throw fault;
    return { hashes: [], fault: NO_FAULTS.includes(fault.code) ? undefined : fault };
  }
}

export async function readingsOf(
  parsed: Parsed,
  typed: Spelling,
  config: ReadingsConfig,
): Promise<Readings> {
  if (parsed.kind === "no-password") return { hashes: [] };
  const hash = await open(parsed, config);
  checkUsable(hash, config.maxCost);
  if (hash.scheme.name !== "custom") {
    return { hashes: [hash], fault: hasOneCase(parsed.text) ? caseWasChanged() : undefined };
  }

  const value = withoutPadding(hash.digest);
  const unencoded = decoded(value);
  if (!isSurelyHash(unencoded)) return { hashes: [hash] };
  // A hash is never its own password, or a stolen table would open every such account.
  const isItself = holds(typed, value) || holds(typed, unencoded);
  const asCustom = isItself ? [] : [hash];
  if (!hash.scheme.takesAnything?.()) return { hashes: asCustom };
  const { hashes, fault } = await withoutCustom(value, typed, config);
  return { hashes: [...asCustom, ...hashes], fault };
}
