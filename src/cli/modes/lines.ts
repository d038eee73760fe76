// bcrypt --lines
import { status } from "../../compat/bcryptjs/api.js";
import { createPolicy, type HashOptions } from "../../passwords/index.js";
import { costIn, type Command } from "../arguments/flags.js";
import { CSV_ROWS, DIGESTS, HASHES, NO_VALUE_WARNING, Sample } from "../input/lookalikes.js";
import { meansNoValue, type Row } from "../input/rows.js";
import { Table, mistakeAt } from "../input/table.js";
import { Mistake } from "../mistake.js";
import { escaped } from "../output/escape.js";
import { InOrder } from "../output/in-order.js";
import { warn, withBar } from "../output/terminal.js";

/** Enough to keep a thread's lanes full while results wait their turn. */
const ROWS_PER_THREAD = 32;

/** Resolves to nothing for a row that has no value. */
type Converter = (row: Row, options: HashOptions) => Promise<string | undefined>;

function converterFor({ argument, variant, wrap, csv }: Command): Converter {
  const policy = createPolicy({ cost: costIn(argument), variant });
  if (wrap) {
    return async ({ value = "" }, options) =>
      value.trim() ? policy.wrap(value, { scheme: wrap, ...options }) : undefined;
  }
  let hasWarned = false;
  return async ({ place, value, doubt }, options) => {
    if (!value) return undefined;
    if (doubt) throw new Mistake(doubt);
    if (csv && HASHES.fits(value)) {
      throw new Mistake("The cell is a hash already. Hashing it again would lock its owner out");
    }
    if (!csv && !hasWarned && meansNoValue(value)) {
      hasWarned = true;
      warn(`${place}: ${NO_VALUE_WARNING}`);
    }
    return policy.hash(value, options);
  };
}

function sampleFor({ wrap, csv }: Command): Sample {
  if (wrap) return new Sample(csv ? [] : CSV_ROWS);
  return new Sample(csv ? DIGESTS : [...CSV_ROWS, ...DIGESTS, HASHES]);
}

export async function lines(command: Command): Promise<number> {
  const convert = converterFor(command);
  const sample = sampleFor(command);
  const table = new Table(command.csv);
  const stop = new AbortController();
  let linesDone = 0;

  async function outputFor(row: Row): Promise<Buffer> {
    let counted = 0;
    function count(fraction: number): void {
      linesDone += row.lineCount * (fraction - counted);
      counted = fraction;
    }
    const onProgress = process.stderr.isTTY ? count : undefined;
    try {
      // Few rows are in hand, so a server's `BCRYPT_MAX_PENDING` should refuse none of them.
      const hash = await convert(row, { signal: stop.signal, onProgress, background: true });
      count(1);
      return row.rewrite(hash && escaped(hash, command.escape));
    } catch (error) {
      throw mistakeAt(row.place, error);
    }
  }

  async function feed(output: InOrder): Promise<void> {
    try {
      for await (const rows of table.batches()) {
        sample.add(rows);
        for (const row of rows) await output.add(row.size, () => outputFor(row));
      }
    } finally {
      await output.finished();
    }
  }

  function progress(): number | string {
    const total = table.totalLines;
    return total ? Math.min(linesDone / total, 1) : `${Math.floor(linesDone)} lines done`;
  }

  const maxHeld = ROWS_PER_THREAD * Math.max(status().maxThreads, 1);
  // A failed row ends the run at once, though the input may still be open and silent.
  const run = new Promise<void>((resolve, reject) => {
    feed(new InOrder(maxHeld, reject)).then(resolve, reject);
  });
  try {
    await withBar(run, progress);
    return 0;
  } finally {
    sample.judge();
    stop.abort();
    process.stdin.destroy();
  }
}
