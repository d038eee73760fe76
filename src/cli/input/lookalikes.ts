// Notices input that is not what its mode takes.
import type { Command } from "../arguments/flags.js";
import { anyFormat } from "./stored.js";

/** An object with a key, perhaps in a list, or a list of strings. */
const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:|^\s*\[[\s[]*"[^"\n]*"\s*[,\]]/;

/** One for each delimiter, and one for a single column in quotes. */
const CSV_ROWS = [/\S,|,\S/, /;/, /\S\t+\S/, /^".*"$/];

const DIGESTS = { md5: /^[\da-f]{32}$/i, sha1: /^[\da-f]{40}$/i, sha256: /^[\da-f]{64}$/i };

/** Judges the input by its first text and its first values. */
export function warningAbout(
  command: Command,
  start: string,
  values: string[],
): string | undefined {
  const { mode, csv, wrap } = command;
  if (JSON_START.test(start)) {
    const field = mode === "report" ? "passwordHash" : "password";
    const line = `jq -r '.. | .${field}? // empty' export.json | bcrypt-shoal --${mode}`;
    return `the input is JSON. Pipe in one field, with its name in place of ${field}: ${line}`;
  }

  const mostFit = (fits: (value: string) => boolean, least = 1): boolean =>
    values.filter(fits).length >= Math.max(least, values.length / 2);
  // A hash may hold commas too.
  const isNoHash = (value: string): boolean => !anyFormat.isHash(value);
  if (!csv && CSV_ROWS.some((row) => mostFit((value) => row.test(value) && isNoHash(value), 2))) {
    return "the input looks like CSV, and each whole line is one value. See --csv <column>";
  }

  if (mode === "report" || wrap) return undefined;
  for (const [scheme, digest] of Object.entries(DIGESTS)) {
    if (!mostFit((value) => digest.test(value.trim()))) continue;
    return `the values look like ${scheme} digests, and are hashed as passwords. See --wrap ${scheme}, and check one known login first`;
  }
  if (csv || !mostFit(anyFormat.isHash)) return undefined;
  return "the values look like hashes already, and are hashed again. See --report";
}
