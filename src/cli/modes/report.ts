// --report
import { isPlaceholder } from "../../formats/marks.js";
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Report } from "../../passwords/index.js";
import type { Command } from "../arguments/flags.js";
import { costIn } from "../arguments/values.js";
import { described } from "../check/messages.js";
import { rowsOf } from "../input/table.js";
import { print } from "../output.js";
import { errorAt } from "../usage-error.js";

/** The default is that of `createPolicy`, so that the command and a program report alike. */
const DEFAULT_COST = "12";
const EXIT_UNREADABLE = 1;

/** An export has no `null`, so an empty value stands for an account with no password. */
async function* valuesIn(command: Command): AsyncGenerator<string | null> {
  for await (const { place, value, fault } of rowsOf(process.stdin, command)) {
    if (fault) throw errorAt(place, described(fault));
    if (value !== undefined) yield isPlaceholder(value) ? null : value;
  }
}

function section(title: string, counts: Partial<Record<string, number>>): string[] {
  const entries = Object.entries(counts);
  if (entries.length === 0) return [];
  return [`${title}:`, ...entries.map(([name, count]) => `  ${name}: ${count}`)];
}

function asText(report: Report, cost: number, unreadable: number): string {
  const lines = [
    `total: ${report.total}`,
    ...section("formats", report.formats),
    ...section("inside strengthened hashes", report.strengthened),
    ...section("costs", report.costs),
    `needs a rehash at cost ${cost}: ${report.needsRehash}`,
    `no password: ${report.noPassword}`,
    `unreadable: ${unreadable}`,
    ...Object.entries(report.unreadable).map(([code, count]) => `  ${code}: ${count}`),
    ...section("causes", report.causes),
  ];
  return lines.join("\n");
}

export async function report(command: Command): Promise<number> {
  const cost = costIn(command.argument ?? DEFAULT_COST);
  const policy = createPolicy({ cost, formats: legacyFormats });
  const counts = await policy.report(valuesIn(command));
  const unreadable = Object.values(counts.unreadable).reduce((sum, count) => sum + count, 0);
  const code = unreadable > 0 ? EXIT_UNREADABLE : 0;
  process.exitCode = code; // The code must hold even if the reader closes the pipe.
  await print(command.json ? JSON.stringify(counts) : asText(counts, cost, unreadable));
  return code;
}
