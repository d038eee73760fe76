// Results are made many at a time, and written in the order in which they were started.
import { write } from "./stdout.js";

/** With wide rows, this bounds the memory before the count of rows does. */
const MAX_HELD_CHARACTERS = 2 ** 22;

export class InOrder {
  private readonly held: { written: Promise<void>; size: number }[] = [];
  private heldSize = 0;
  private last = Promise.resolve();

  /** `onFailure` is called as soon as all that came before a failed result is written. */
  constructor(
    private readonly maxHeld: number,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Waits until there is room, and then starts `make`. */
  async add(size: number, make: () => Promise<Buffer>): Promise<void> {
    while (this.held.length >= this.maxHeld || this.heldSize > MAX_HELD_CHARACTERS) {
      const oldest = this.held.shift()!;
      await oldest.written;
      this.heldSize -= oldest.size;
    }
    const result = make();
    result.catch(() => undefined); // It is reported in its turn.
    this.last = this.last.then(() => result).then(write);
    this.last.catch(this.onFailure);
    this.held.push({ written: this.last, size });
    this.heldSize += size;
  }

  /** Resolves once all is written. */
  finished(): Promise<void> {
    return this.last;
  }
}
