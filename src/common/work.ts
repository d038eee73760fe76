import { SALT_BYTES, type Input } from "../bcrypt/eksblowfish.js";
import { formatDigest, inputOf, type HashParams } from "../bcrypt/hash-string.js";
import { keyOf, type Password } from "../bcrypt/key.js";
import type { Signal } from "../engine/abort.js";
import { engine } from "../engine/engine.js";
import type { RunOptions } from "../engine/run-options.js";
import { asPasswordError } from "./error.js";
import type { Secrets } from "./secrets.js";

/** What one call of a policy lends to the schemes. */
export interface Call {
  secrets: Secrets;
  work: WorkBudget;
  signal: Signal | undefined;
  background: boolean | undefined;
}

/** `iterations` is the most that the call will take, for its progress. */
export function callOf(iterations: number, secrets: Secrets, options: RunOptions): Call {
  // The caller may use its options object again while this call waits.
  const { signal, onProgress, background } = options;
  const work = new WorkBudget(iterations, { signal, onProgress, background });
  return { secrets, signal, background, work };
}

/** The bcrypt runs of one call, with one rising progress over them all. */
export class WorkBudget {
  /** Whether a job was refused or ended early, so that the call must end too. */
  hasStopped = false;
  private spent = 0;
  private told = -1;

  constructor(
    /** The iterations that the call takes at most. */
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

  /** For a call that ends before its total is spent. */
  finish(): void {
    this.tell(0);
    this.tell(1);
  }

  private async run(input: Input): Promise<Uint8Array> {
    const { signal, background } = this.options;
    const before = this.spent;
    this.spent += input.iterations;
    const onProgress =
      this.options.onProgress &&
      ((done: number): void => this.tell((before + done * input.iterations) / this.total));
    try {
      return await engine().run(input, { signal, background, onProgress });
    } catch (error) {
      this.hasStopped = true;
      throw asPasswordError(error);
    }
  }

  private tell(fraction: number): void {
    if (fraction <= this.told) return;
    this.told = fraction;
    this.options.onProgress?.(fraction);
  }
}
