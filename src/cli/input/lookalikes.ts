// Notices a whole input that is not what its mode takes: JSON, or CSV without --csv.
import type { Command } from "../arguments/flags.js";
import { Mistake } from "../mistake.js";
import { warn } from "../output/terminal.js";
import { JSON_START } from "./doubts.js";
import type { Input } from "./text.js";

const SAMPLE_LINES = 20;

/** One for each delimiter, one for name:password, and one for a single column in quotes. */
const CSV_ROWS = [/\S,|,\S/, /;/, /\t/, /\|/, /^[\w.@-]{1,31}:[^${]+$/, /^".*"$/];

/** The commas among a hash's parameters are no delimiters. */
const PARAMETERS = /\$(wrap1|strong1|[a-z]=\w+)(,[\w=-]+)+/g;

const filled = (lines: string[]): string[] => lines.map((line) => line.trim()).filter(Boolean);

/** A title may stand above the rows, and some passwords hold a delimiter by chance. */
function isCsv(start: string): boolean {
  const lines = filled(start.replace(PARAMETERS, "").split(/[\r\n]+/, SAMPLE_LINES));
  return CSV_ROWS.some((row) => {
    const fitting = lines.filter((line) => row.test(line));
    const belowTitle = lines.length - lines.indexOf(fitting[0]);
    return fitting.length >= Math.max(2, lines.length / 2, 0.75 * belowTitle);
  });
}

export async function checkFormat(input: Input, { mode, csv, force }: Command): Promise<void> {
  // A slow pipe is waited for only while its first lines could be JSON or CSV.
  const suspects = [/^[[{]/, ...(csv ? [] : CSV_ROWS)];
  const isPlain = (line: string): boolean => !suspects.some((each) => each.test(line));
  const start = await input.peek((all) => all.length >= SAMPLE_LINES || filled(all).some(isPlain));
  const isJson = JSON_START.test(start);
  if (force || !(isJson || (!csv && isCsv(start)))) return;
  const field = mode === "report" ? "passwordHash" : "password";
  const jq = `jq -r '.. | .${field}? // empty' export.json | bcrypt-shoal --${mode}`;
  const finding = isJson
    ? `is JSON. Pipe in one field, with its name in place of ${field}: ${jq}`
    : "looks like CSV. See --csv <column>, or use --force if each whole line is one value";
  if (mode === "lines") throw new Mistake(`${csv ? "Row" : "Line"} 1: The input ${finding}`);
  warn(`the input ${finding}`);
}
