import { engine, type Status } from "../engine/engine.js";
import type { Settings } from "../engine/settings.js";

/**
 * Changes settings for the whole process. A key that is left out keeps its value, and `undefined`
 * restores the default. An unknown key or a bad value throws, and then nothing is changed.
 */
export function configure(options: Partial<Settings>): void {
  engine.configure(options);
}

/** Says which kernel and how many threads are in use, why, and how much work is pending. */
export function status(): Status {
  return engine.status();
}
