// The settings of the process and the options of one call, with their checks.
import type { KernelChoice } from "../kernel/select.js";
import {
  BOOLEAN,
  FUNCTION,
  MAX_COST,
  MIN_COST,
  THREADS,
  isCost,
  isFunction,
  isInteger,
  oneOf,
  type Rule,
} from "../support/validate.js";
import type { Signal } from "./abort.js";

export interface EngineSettings {
  /** Which kernel computes. `"wasm"` is refused where WebAssembly does not work. Default `"auto"`. */
  kernel: KernelChoice;
  /** The most worker threads, or 0 for none. Default `BCRYPT_THREADS`, or `"auto"`: up to 8. */
  threads: number | "auto";
  /** Calls above this cost are refused. Default `BCRYPT_MAX_COST`, or `Infinity`. */
  maxCost: number;
  /** Async calls beyond this many are refused. Default `BCRYPT_MAX_PENDING`, or `Infinity`. */
  maxPending: number;
}

/** The settings that `configure` was given. A missing one has its default. */
export type Configured = Partial<EngineSettings>;

export const ENGINE_RULES: Record<keyof EngineSettings, Rule> = {
  kernel: oneOf("auto", "wasm", "js"),
  threads: THREADS,
  maxCost: [
    (value) => value === Infinity || isCost(value),
    `a whole number from ${MIN_COST} to ${MAX_COST}, or Infinity`,
  ],
  maxPending: [
    (value) => value === Infinity || isInteger(value, 1),
    "a whole number from 1 up, or Infinity",
  ],
};

/** Options for one async call. */
export interface RunOptions {
  /** Aborting frees the call's lane, and rejects with the signal's reason. */
  signal?: Signal;
  /** Called with 0 first and 1 last, and between them about every 100 ms. */
  onProgress?: (fraction: number) => void;
  /** A background call uses only idle lanes, and `maxPending` ignores it. Default `false`. */
  background?: boolean;
}

export const RUN_RULES: Record<keyof RunOptions, Rule> = {
  signal: [(value) => isFunction((value as Signal | null)?.addEventListener), "an AbortSignal"],
  onProgress: FUNCTION,
  background: BOOLEAN,
};
