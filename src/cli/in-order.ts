// Computes many rows at a time, and writes their results in the order of the rows.
import { write } from "./output.js";

/** With wide rows, this limit bounds the memory before the count of rows does. */
const MAX_HELD_BYTES = 2 ** 22;

export async function writeInOrder<Row extends { size: number }>(
  rows: AsyncIterable<Row>,
  maxHeld: number,
  outputFor: (row: Row) => Promise<Buffer>,
): Promise<void> {
  const held: { written: Promise<void>; size: number }[] = [];
  let heldBytes = 0;
  let written = Promise.resolve();
  try {
    for await (const row of rows) {
      while (held.length >= maxHeld || heldBytes > MAX_HELD_BYTES) {
        const oldest = held.shift()!;
        await oldest.written;
        heldBytes -= oldest.size;
      }
      written = Promise.all([outputFor(row), written]).then(([output]) => write(output));
      written.catch(() => undefined); // A failure is reported in its turn.
      held.push({ written, size: row.size });
      heldBytes += row.size;
    }
  } finally {
    await written;
  }
}
