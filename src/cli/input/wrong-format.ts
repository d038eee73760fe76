// Notices from its first lines that the input is JSON, or is CSV and --csv was not given.
import type { Command } from "../arguments/flags.js";
import { warn } from "../output.js";
import { errorAt } from "../usage-error.js";
import type { LineReader } from "./line-reader.js";

const SAMPLE_LINES = 20;

/** Matches the start of an object with a key, perhaps in a list, or of a list of strings. */
export const JSON_START = /^[\s[]*\{\s*"[^"\n]*"\s*:|^\s*\[[\s[]*"[^"\n]*"\s*[,\]]/;
const JSON_LINE = /^[[{]/;

/** Patterns for each delimiter, for name:password, and for a single column in quotes. */
const CSV_ROWS = [/\S,|,\S/, /;/, /\t/, /\|/, /^[\w.@-]{1,31}:[^${]+$/, /^".*"$/];

/** The commas among a hash's parameters are no delimiters. */
const PARAMETERS = /\$(wrap1|strong1|[a-z]=\w+)(,[\w=-]+)+/g;

function filled(lines: string[]): string[] {
  return lines.map((line) => line.trim()).filter(Boolean);
}

/** A title may stand above the rows, and some passwords hold a delimiter by chance. */
function mostlyFit(lines: string[], row: RegExp): boolean {
  const fitting = lines.filter((line) => row.test(line));
  const belowTitle = lines.length - lines.indexOf(fitting[0]);
  return fitting.length >= Math.max(2, lines.length / 2, 0.75 * belowTitle);
}

function isCsv(start: string): boolean {
  const withoutParameters = start.replace(PARAMETERS, "");
  const lines = filled(withoutParameters.split(/[\r\n]+/, SAMPLE_LINES));
  return CSV_ROWS.some((row) => mostlyFit(lines, row));
}

/** A slow pipe is waited for only while its first lines could be JSON or CSV. */
function startOf(reader: LineReader, { csv }: Command): Promise<string> {
  const suspects = csv ? [JSON_LINE] : [JSON_LINE, ...CSV_ROWS];
  const isPlain = (line: string): boolean => !suspects.some((suspect) => suspect.test(line));
  return reader.peek((lines) => lines.length >= SAMPLE_LINES || filled(lines).some(isPlain));
}

function wrongFormatOf(start: string, { mode, csv }: Command): string | undefined {
  if (JSON_START.test(start)) {
    const field = mode === "report" ? "passwordHash" : "password";
    const jq = `jq -r '.. | .${field}? // empty' export.json | bcrypt-shoal --${mode}`;
    return `is JSON. Pick one field with this command, and put your field's name in place of ${field}: ${jq}`;
  }
  if (csv || !isCsv(start)) return undefined;
  return "looks like CSV. See --csv <column>, or use --force if each whole line is one value";
}

/** --report changes nothing, so it only warns. */
export async function checkFormat(reader: LineReader, command: Command): Promise<void> {
  if (command.force) return;
  const start = await startOf(reader, command);
  const wrongFormat = wrongFormatOf(start, command);
  if (!wrongFormat) return;
  if (command.mode === "report") return warn(`the input ${wrongFormat}`);
  const place = command.csv ? "Row 1" : "Line 1";
  throw errorAt(place, `The input ${wrongFormat}`);
}
