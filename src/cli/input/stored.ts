// A stored hash as an administrator pastes it: with whatever its config file put around it.
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Inspection, type PasswordError } from "../../passwords/index.js";
import { MAX_COST, MIN_COST } from "../../support/choices.js";

/** No one times the command's answer, so a failure needs no padding, and any cost will do. */
export const anyFormat = createPolicy({
  cost: MIN_COST,
  maxCost: MAX_COST,
  formats: legacyFormats,
});

/** Each takes off one layer of a file's syntax. None can take off a second hash. */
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

/** Joomla and Magento keep a salt beside a digest, and neither part says what the whole is. */
export const SALTED_DIGEST = /^[\da-f]{32,}:.|:[\da-f]{32,}$/i;

/** No real line has more readings, and a made-up one could have thousands. */
const MOST_READINGS = 100;

/** No real line is longer, and the patterns' backtracking stays bounded. */
const MOST_CHARS = 1024;

/** The text as it is, and then with more and more layers off. */
export function readingsOf(text: string): Set<string> {
  const readings = new Set([text]);
  for (const reading of readings) {
    if (readings.size > MOST_READINGS || reading.length > MOST_CHARS) break;
    for (const [pattern, left] of LAYERS) {
      const inner = reading.trim().replace(pattern, left);
      readings.add(inner.trim());
    }
  }
  return readings;
}

/** These say only that a layer is still on. */
const STILL_WRAPPED = ["ERR_STORED_QUOTED", "ERR_STORED_DOLLARS_DOUBLED", "ERR_STORED_UNKNOWN"];

export interface Found {
  /** The argument, less its file's syntax. */
  hash: string;
  inspection: Inspection;
}

export function hashIn(argument: string): Found | PasswordError {
  const readings = [...readingsOf(argument)];
  const faults: PasswordError[] = [];
  for (const hash of readings) {
    try {
      return { hash, inspection: anyFormat.inspect(hash) };
    } catch (error) {
      faults.push(error as PasswordError);
    }
  }
  const salted = readings.findIndex((reading) => SALTED_DIGEST.test(reading));
  if (salted >= 0) return faults[salted];
  return faults.find(({ code }) => !STILL_WRAPPED.includes(code)) ?? faults[faults.length - 1];
}

/** The whole hash that an argument holds, if any. Django's mark for no password is none. */
export function wholeHashIn(argument: string): string | undefined {
  const found = hashIn(argument);
  return "hash" in found && anyFormat.isHash(found.hash) ? found.hash.trim() : undefined;
}
