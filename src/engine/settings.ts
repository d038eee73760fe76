import type { KernelChoice } from "../kernel/select.js";
import { MAX_COST, MIN_COST, THREADS, isCost } from "../support/choices.js";
import { isWhole, oneOf, type Rule } from "../support/options.js";

export interface EngineSettings {
  /** Which kernel computes. `"wasm"` is refused where WebAssembly does not work. Default `"auto"`. */
  kernel: KernelChoice;
  /**
   * The most worker threads to use, or 0 for none. The default, `"auto"`, is `BCRYPT_THREADS` if
   * that is set, or else what the cores and a container's limits allow, up to 8.
   */
  threads: number | "auto";
  /**
   * Calls above this cost are refused with `ERR_BCRYPT_MAX_COST`. The default is `BCRYPT_MAX_COST`
   * if that is set, or else `Infinity`.
   */
  maxCost: number;
  /**
   * While this many async calls are unfinished, more are refused with `ERR_BCRYPT_MAX_PENDING`.
   * Background calls neither count nor are refused. The default is `BCRYPT_MAX_PENDING` if that is
   * set, or else `Infinity`.
   */
  maxPending: number;
}

/** What `configure` was last told. A setting that is missing has its default. */
export type Configured = Partial<EngineSettings>;

export const ENGINE_RULES: Record<keyof EngineSettings, Rule> = {
  kernel: oneOf("auto", "wasm", "js"),
  threads: THREADS,
  maxCost: [
    (value) => value === Infinity || isCost(value),
    `a whole number from ${MIN_COST} to ${MAX_COST}, or Infinity`,
  ],
  maxPending: [
    (value) => value === Infinity || isWhole(value, 1),
    "a whole number from 1 up, or Infinity",
  ],
};
