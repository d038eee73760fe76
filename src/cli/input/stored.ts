// A stored hash as an administrator pastes it: with whatever its config file put around it.
import { SALTED_DIGEST } from "../../formats/catalog.js";
import { fieldsOf } from "../../formats/identify.js";
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Inspection, type PasswordError } from "../../passwords/index.js";
import { MAX_COST, MIN_COST } from "../../support/validate.js";

/** No one times the command's answer, so a failure needs no padding, and any cost will do. */
export const anyFormat = createPolicy({
  cost: MIN_COST,
  maxCost: MAX_COST,
  formats: legacyFormats,
});

/** Each pattern removes one layer of a config file's syntax. None can remove a second hash. */
const LAYERS: readonly [pattern: RegExp, left: string][] = [
  // A YAML list's dash.
  [/^- +/, ""],
  // A comment, or the comma after a JSON value.
  [/(\s+#[^\n$]*|[,;])$/, ""],
  // Quotes, also Python's b'…' and a word processor's.
  [/^b?(["'`])(.*)\1$|^[“‘](.*)[”’]$/, "$2$3"],
  // A name, as in alice:…, HASH=… and "hash": …. htpasswd can write an empty one.
  [/^[^:=${\n]*(=>|::?|=)/, ""],
  // The fields after the hash in /etc/shadow and Dovecot's passwd-file.
  [/^([^:]{24,}):[^$\n]*$/, "$1"],
  // Compose's doubled dollars.
  [/\$\$/g, "$$"],
  // A .env file's escaped dollars, and the escaped slashes in PHP's JSON.
  [/\\([$/])/g, "$1"],
];

/** No real line is near these limits, which bound the search and the patterns' backtracking. */
const MAX_UNWRAPPINGS = 100;
const MAX_CHARS = 1024;

/** The text as it is, and then with more and more layers off. */
export function unwrappingsOf(text: string): Set<string> {
  const unwrappings = new Set([text]);
  for (const unwrapped of unwrappings) {
    if (unwrappings.size > MAX_UNWRAPPINGS || unwrapped.length > MAX_CHARS) break;
    for (const [pattern, left] of LAYERS) {
      const inner = unwrapped.trim().replace(pattern, left);
      unwrappings.add(inner.trim());
    }
  }
  return unwrappings;
}

/** These codes say only that a layer of syntax is still on the hash. */
const STILL_WRAPPED = ["ERR_STORED_QUOTED", "ERR_STORED_DOLLARS_DOUBLED", "ERR_STORED_UNKNOWN"];

export interface FoundHash {
  /** The argument without its config file's syntax. */
  hash: string;
  inspection: Inspection;
}

export function hashIn(argument: string): FoundHash | PasswordError {
  const unwrappings = [...unwrappingsOf(argument)];
  const errors: PasswordError[] = [];
  for (const hash of unwrappings) {
    try {
      return { hash, inspection: anyFormat.inspect(hash) };
    } catch (error) {
      errors.push(error as PasswordError);
    }
  }
  const salted = unwrappings.findIndex((unwrapped) => fieldsOf(SALTED_DIGEST, unwrapped));
  if (salted >= 0) return errors[salted];
  return errors.find(({ code }) => !STILL_WRAPPED.includes(code)) ?? errors[errors.length - 1];
}

/** The whole hash that an argument holds, if any. Django's "!" for no password is not a hash. */
export function wholeHashIn(argument: string): string | undefined {
  const found = hashIn(argument);
  return "hash" in found && anyFormat.isHash(found.hash) ? found.hash.trim() : undefined;
}
