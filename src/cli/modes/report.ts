// bcrypt --report
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Report } from "../../passwords/index.js";
import { costIn, type Command } from "../arguments/flags.js";
import { CSV_ROWS, Sample } from "../input/lookalikes.js";
import { meansNoValue } from "../input/rows.js";
import { Table } from "../input/table.js";
import { print } from "../output/stdout.js";

/** That of `createPolicy`, so that the command and a program report alike. */
const DEFAULT_COST = "12";

const EXIT_UNREADABLE = 1;

/** An export has no `null`, so an empty value stands for an account with no password. */
async function* valuesIn(table: Table, sample: Sample): AsyncGenerator<string | null> {
  for await (const rows of table.batches()) {
    sample.add(rows);
    for (const { value } of rows) {
      if (value === undefined) continue;
      yield value.trim() === "" || meansNoValue(value) ? null : value;
    }
  }
}

function section(title: string, counts: Partial<Record<string, number>>): string[] {
  const entries = Object.entries(counts);
  if (entries.length === 0) return [];
  return [`${title}:`, ...entries.map(([name, count]) => `  ${name}: ${count}`)];
}

function unreadableIn(report: Report): number {
  return Object.values(report.unreadable).reduce((sum, count) => sum + count, 0);
}

function asText(report: Report, cost: number): string {
  const lines = [
    `total: ${report.total}`,
    ...section("formats", report.formats),
    ...section("inside strengthened hashes", report.strengthened),
    ...section("costs", report.costs),
    `needs a rehash at cost ${cost}: ${report.needsRehash}`,
    `no password: ${report.noPassword}`,
    `unreadable: ${unreadableIn(report)}`,
    ...Object.entries(report.unreadable).map(([code, count]) => `  ${code}: ${count}`),
    ...section("causes", report.causes),
  ];
  return lines.join("\n");
}

export async function report({ argument = DEFAULT_COST, csv, json }: Command): Promise<number> {
  const cost = costIn(argument);
  const policy = createPolicy({ cost, formats: legacyFormats });
  const sample = new Sample(csv ? [] : CSV_ROWS);
  try {
    const counts = await policy.report(valuesIn(new Table(csv), sample));
    const code = unreadableIn(counts) > 0 ? EXIT_UNREADABLE : 0;
    process.exitCode = code; // It holds even if the reader closes the pipe.
    await print(json ? JSON.stringify(counts) : asText(counts, cost));
    return code;
  } finally {
    sample.judge();
    process.stdin.destroy();
  }
}
