import type { Input } from "../bcrypt/eksblowfish.js";
import type { KernelChoice } from "../kernel/select.js";

/** A thread with no job for this long is ended. */
export const IDLE_MS = 10_000;

/** From the pool to a thread. Of the password, only `key` crosses: 72 bytes. */
export type Request =
  | ({ type: "add"; id: number; kernel: KernelChoice; wantsProgress: boolean } & Input)
  | { type: "cancel"; id: number };

/** From a thread to the pool. */
export type Reply =
  | { type: "digest"; id: number; digest: Uint8Array }
  | { type: "progress"; id: number; fraction: number }
  | { type: "idle" };
