// Computes many rows at a time, and writes their results in the order of the rows.
import { write } from "./output.js";

/** With wide rows, this limit bounds the memory before the count of rows does. */
const MAX_HELD_BYTES = 2 ** 22;

/** The work for one row. */
export interface Task {
  /** The row's size in bytes. */
  size: number;
  run(): Promise<Buffer>;
}

export async function writeInOrder(tasks: AsyncIterable<Task>, maxHeld: number): Promise<void> {
  const held: { written: Promise<void>; size: number }[] = [];
  let heldBytes = 0;
  let written = Promise.resolve();
  try {
    for await (const { size, run } of tasks) {
      while (held.length >= maxHeld || heldBytes > MAX_HELD_BYTES) {
        const oldest = held.shift()!;
        await oldest.written;
        heldBytes -= oldest.size;
      }
      written = Promise.all([run(), written]).then(([output]) => write(output));
      written.catch(() => undefined); // A failure is reported in its turn.
      held.push({ written, size });
      heldBytes += size;
    }
  } finally {
    await written;
  }
}
