import { SALT_BYTES } from "../bcrypt/eksblowfish.js";
import { PasswordError, checkOptions } from "../errors/password-error.js";
import { now } from "../host/event-loop.js";
import { MAX_COST } from "../support/validate.js";
import { WorkBudget } from "./call.js";

const MIN_SAFE_COST = 10;
/** The fastest run counts: the first may wait for the compiler, and the second for a thread. */
const RUNS = 4;

export interface Calibration {
  cost: number;
  /** How long one hash takes at that cost. */
  ms: number;
}

/**
 * Finds the highest cost at which one hash takes no more than `targetMs` (default 250) on this
 * machine, but never less than 10. It times cost 10, and doubles from there.
 * @example
 * const { cost } = await calibrate({ targetMs: 250 });
 * cost >= 10; // => true
 */
export async function calibrate(options: { targetMs?: number } = {}): Promise<Calibration> {
  checkOptions("calibrate", options, {
    targetMs: [(value) => Number.isFinite(value) && (value as number) > 0, "a number above 0"],
  });
  const { targetMs = 250 } = options;
  let [cost, ms] = [MIN_SAFE_COST, Infinity];
  for (let run = 0; run < RUNS; run++) {
    const started = now();
    const salt = new Uint8Array(SALT_BYTES);
    await new WorkBudget(2 ** cost, {}).digest("", { variant: "2b", cost, salt });
    ms = Math.min(ms, now() - started);
  }
  if (!(ms > 0)) {
    throw new PasswordError(
      "ERR_UNSUPPORTED",
      "This runtime's clock stands still during a hash, so a hash cannot be timed",
    );
  }
  for (; cost < MAX_COST && 2 * ms <= targetMs; cost++) ms *= 2;
  return { cost, ms };
}
