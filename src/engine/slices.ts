// How long to compute between two turns of the event loop.
import type { Wait } from "../host/event-loop.js";

/**
 * Each round trip of a request waits for two slices, so they are as short as the price of a turn
 * allows. A browser takes long over a message, and holds a repeated `setTimeout` back by 4 ms.
 */
const SHORTEST_MS: Record<Wait, number> = { immediate: 0.25, message: 5, timeout: 40 };
/** No more than this is made up for after a stall, or held against hashes after an idle time. */
const MOST_OWED_MS = 100;

/** Slices grow only when hashes have had less than half of the thread. */
export class Slices {
  /** How much more time the rest of the loop has had than hashes have. */
  private owedMs = 0;
  private markedAt = 0;

  constructor(private readonly shortestMs = 0) {}

  /** Hashes begin, after a time with none. */
  restart(time: number): void {
    this.owedMs = 0;
    this.markedAt = time;
  }

  /** Returns the length of the slice that begins. */
  begin(time: number, wait: Wait): number {
    this.owedMs = Math.min(this.owedMs + (time - this.markedAt), MOST_OWED_MS);
    this.markedAt = time;
    return Math.max(this.shortestMs, SHORTEST_MS[wait], this.owedMs);
  }

  end(time: number): void {
    this.owedMs = Math.max(this.owedMs - (time - this.markedAt), -MOST_OWED_MS);
    this.markedAt = time;
  }
}
