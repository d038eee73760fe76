// The modes for a whole table: --lines and --report.
import { createReadStream } from "node:fs";
import { status } from "../../compat/bcryptjs/api.js";
import { isPlaceholder } from "../../formats/marks.js";
import { legacyFormats } from "../../legacy/index.js";
import { createPolicy, type Report } from "../../passwords/index.js";
import { costIn, escaped, type Command } from "../arguments/flags.js";
import { rowsOf } from "../input/table.js";
import { validateEntry, type Row } from "../input/validate.js";
import { print, printError, statOf, writeInOrder } from "../output.js";
import { withProgress, type ShowProgress } from "../progress.js";
import { UsageError, errorAt } from "../usage-error.js";

/** So many rows in flight keep a thread's lanes full while results wait their turn. */
const ROWS_PER_THREAD = 32;
const MAX_ROWS_NAMED = 20;

/** Checks every row before hours of hashing begin. Resolves to the number of bytes read. */
async function checkFile(command: Command, show: ShowProgress): Promise<number> {
  const file = createReadStream("", { fd: 0, autoClose: false });
  let doubtful = 0;
  for await (const row of rowsOf(file, command)) {
    show(`Checking: ${row.place}`);
    const problem = validateEntry(row, command);
    if (problem && ++doubtful <= MAX_ROWS_NAMED) printError(`bcrypt: ${row.place}: ${problem}`);
  }
  if (doubtful > 0) throw new UsageError(`Nothing was written. Doubtful rows: ${doubtful}`);
  return file.bytesRead;
}

export async function lines(command: Command): Promise<number> {
  const { argument, variant, wrap } = command;
  const policy = createPolicy({ cost: costIn(argument), variant });
  const stats = statOf(0);
  const fileBytes = stats?.isFile() ? await withProgress((show) => checkFile(command, show)) : 0;
  let bytesDone = 0;

  async function hashed({ place, size, value = "" }: Row, show: ShowProgress): Promise<string> {
    let counted = 0;
    function count(fraction: number): void {
      bytesDone += size * (fraction - counted);
      counted = fraction;
      const total = fileBytes || (process.stdin.readableEnded && process.stdin.bytesRead);
      show(total ? Math.min(bytesDone / total, 1) : place);
    }
    // Few rows are in flight, so a server's `BCRYPT_MAX_PENDING` should refuse none of them.
    const options = { onProgress: process.stderr.isTTY ? count : undefined, background: true };
    let hash = "";
    if (wrap && value.trim()) hash = await policy.wrap(value.trim(), { scheme: wrap, ...options });
    if (!wrap && value) hash = await policy.hash(value, options);
    count(1);
    return escaped(hash, command);
  }

  function outputFor(row: Row, show: ShowProgress): Promise<Buffer> {
    const problem = validateEntry(row, command);
    if (problem) throw errorAt(row.place, problem);
    return hashed(row, show).then(row.rewrite);
  }

  // A shell's `read` may have taken the start of the file.
  const start = Math.max((stats?.size ?? 0) - fileBytes, 0);
  const rows = rowsOf(fileBytes ? createReadStream("", { fd: 0, start }) : process.stdin, command);
  const maxHeld = ROWS_PER_THREAD * Math.max(status().maxThreads, 1);
  await withProgress((show) => writeInOrder(rows, maxHeld, (row) => outputFor(row, show)));
  return 0;
}

/** The default is that of `createPolicy`, so that the command and a program report alike. */
const DEFAULT_COST = "12";
const EXIT_UNREADABLE = 1;

/** An export has no `null`, so an empty value stands for an account with no password. */
async function* valuesIn(command: Command): AsyncGenerator<string | null> {
  for await (const { place, value, error } of rowsOf(process.stdin, command)) {
    if (error) throw errorAt(place, error);
    if (value !== undefined) yield value.trim() === "" || isPlaceholder(value) ? null : value;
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
