import { fstatSync } from "node:fs";
import { status } from "../faces/bcryptjs/api.js";
import { messageOf } from "../support/refusal.js";
import { createPolicy, type HashOptions } from "../passwords/index.js";
import { costIn, type Command } from "./arguments.js";
import { Mistake } from "./mistake.js";
import { print, withBar } from "./terminal.js";
import { LineSplitter } from "./text.js";

/** Lines in hand for each thread: enough to keep its lanes full while results wait their turn. */
const WINDOW_PER_THREAD = 32;

/** Standard input's lines, and an estimate of how many there are in all. */
class Source {
  private readonly file = fstatSync(0);
  private size = this.file.isFile() ? this.file.size : undefined;
  private bytes = 0;
  private lines = 0;

  get total(): number | undefined {
    return this.size && Math.max(this.size / this.bytes, 1) * this.lines;
  }

  async *batches(): AsyncGenerator<(string | Mistake)[]> {
    const splitter = new LineSplitter();
    const chunks = process.stdin[Symbol.asyncIterator]();
    let next = chunks.next();
    for (let chunk = await next; !chunk.done; chunk = await next) {
      // One chunk ahead, so that a short pipe's end, and with it the time left, is known early.
      next = chunks.next();
      next.then(
        ({ done }) => done && (this.size = this.bytes),
        () => undefined, // The loop awaits it.
      );
      const batch = splitter.push(chunk.value);
      this.bytes += chunk.value.length;
      this.lines += batch.length;
      yield batch;
    }
    const last = splitter.end();
    this.lines += last.length;
    yield last;
  }
}

export async function lines({ argument, variant, wrap }: Command): Promise<number> {
  const policy = createPolicy({ cost: costIn(argument), variant });
  const convert = async (line: string | Mistake, options: HashOptions): Promise<string> => {
    if (line instanceof Mistake) throw line;
    if (!(wrap ? line.trim() : line)) return "";
    return wrap ? policy.wrap(line, { scheme: wrap, ...options }) : policy.hash(line, options);
  };

  const source = new Source();
  const windowSize = WINDOW_PER_THREAD * Math.max(status().maxThreads, 1);
  const stop = new AbortController();
  let done = 0;

  const run = new Promise<void>((resolve, reject) => {
    const window: Promise<void>[] = [];
    let number = 0;
    const start = (line: string | Mistake): void => {
      const [lineNumber, previous] = [++number, window.at(-1)];
      let counted = 0;
      const count = (fraction: number): void => {
        done += fraction - counted;
        counted = fraction;
      };
      const onProgress = process.stderr.isTTY ? count : undefined;
      // The window bounds the work, so a server's `BCRYPT_MAX_PENDING` should refuse none of it.
      const options = { signal: stop.signal, onProgress, background: true };
      const outcome = convert(line, options).catch(
        (error: unknown) => new Mistake(`Line ${lineNumber}: ${messageOf(error)}`),
      );
      const written = Promise.all([outcome, previous]).then(([result]) => {
        if (result instanceof Mistake) throw result;
        count(1);
        return print(result);
      });
      written.catch(reject); // At once, though the input may still be open and silent.
      window.push(written);
    };
    const feed = async (): Promise<void> => {
      for await (const batch of source.batches()) {
        for (const line of batch) {
          if (window.length === windowSize) await window.shift();
          start(line);
          if (line instanceof Mistake) return window.at(-1);
        }
      }
      return window.at(-1);
    };
    feed().then(resolve, reject);
  });

  try {
    await withBar(run, () => {
      const { total } = source;
      return total ? Math.min(done / total, 1) : `${Math.floor(done)} lines done`;
    });
    return 0;
  } finally {
    stop.abort();
    process.stdin.destroy();
  }
}
