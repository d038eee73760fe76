import { SALT_BYTES, type Input } from "../bcrypt/eksblowfish.js";
import { formatDigest, inputOf, type HashParams } from "../bcrypt/hash-string.js";
import { keyOf, type Password } from "../bcrypt/key.js";
import { toPasswordError } from "../errors/password-error.js";
import type { Signal } from "../engine/abort.js";
import { engine } from "../engine/engine.js";
import type { RunOptions } from "../engine/options.js";
import type { Wiper } from "./wiper.js";

/** What one call of a policy lends to the schemes. */
export interface Call {
  wiper: Wiper;
  work: WorkBudget;
  signal: Signal | undefined;
  background: boolean | undefined;
}

/** `iterations` is the most that the call will take, for its progress. */
export function callOf(iterations: number, wiper: Wiper, options: RunOptions): Call {
  // The caller may use its options object again while this call waits.
  const { signal, onProgress, background } = options;
  const work = new WorkBudget(iterations, { signal, onProgress, background });
  return { wiper, signal, background, work };
}

/** The bcrypt runs of one call, with one rising progress over them all. */
export class WorkBudget {
  /** Whether a job was refused or ended early, so that the call must end too. */
  hasStopped = false;
  private spent = 0;
  private reported = -1;

  constructor(
    /** The most iterations that the call will take. */
    private readonly total: number,
    private readonly options: RunOptions,
  ) {}

  async digest(key: Password, params: HashParams): Promise<string> {
    return formatDigest(await this.run(inputOf(key, params)));
  }

  /** Spends the rest of the total, in jobs of no more than `cost`. */
  async pad(cost: number): Promise<void> {
    while (this.spent < this.total) {
      const iterations = Math.min(this.total - this.spent, 2 ** cost);
      await this.run({ iterations, salt: new Uint8Array(SALT_BYTES), key: keyOf("", "2b") });
    }
  }

  /** Reports the end of a call that did not need its whole total. */
  finish(): void {
    this.reportProgress(0);
    this.reportProgress(1);
  }

  private async run(input: Input): Promise<Uint8Array> {
    const { signal, background } = this.options;
    const before = this.spent;
    this.spent += input.iterations;
    const report = (done: number): void =>
      this.reportProgress((before + done * input.iterations) / this.total);
    const onProgress = this.options.onProgress && report;
    try {
      return await engine().run(input, { signal, background, onProgress });
    } catch (error) {
      this.hasStopped = true;
      throw error === signal?.reason ? error : toPasswordError(error);
    }
  }

  private reportProgress(fraction: number): void {
    if (fraction <= this.reported) return;
    this.reported = fraction;
    this.options.onProgress?.(fraction);
  }
}
