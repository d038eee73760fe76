import { BOOLEAN, FUNCTION, isFunction, type Rule } from "../support/options.js";
import type { Signal } from "./abort.js";

/** Options for one async call. */
export interface RunOptions {
  /** Aborting frees the call's lane, and rejects with the signal's reason. */
  signal?: Signal;
  /** Called with 0 first and 1 last, and between them about every 100 ms. */
  onProgress?: (fraction: number) => void;
  /**
   * For imports and migrations. The call uses only lanes that no other wants, and `maxPending`
   * neither counts nor refuses it. Default `false`.
   */
  background?: boolean;
}

export const RUN_RULES: Record<keyof RunOptions, Rule> = {
  signal: [(value) => isFunction((value as Signal | null)?.addEventListener), "an AbortSignal"],
  onProgress: FUNCTION,
  background: BOOLEAN,
};
