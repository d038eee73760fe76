import type { Input } from "../../bcrypt/eksblowfish.js";
import type { KernelChoice } from "../../kernel/select.js";
import type { KernelReport } from "../status.js";

/** A thread with no job for this long is ended. */
export const IDLE_MS = 10_000;

/** From the pool to a thread. Of the password, only `key` crosses: 72 bytes. */
export type Request =
  /** The first message, and sent again when the setting changes. It is answered with "ready". */
  | { type: "use"; kernel: KernelChoice }
  | ({ type: "add"; id: number; wantsProgress: boolean } & Input)
  | { type: "cancel"; id: number }
  /** Asks for the jobs that have no lane. It is answered with "returned". */
  | { type: "recall" };

/** From a thread to the pool. */
export type Reply =
  | { type: "ready"; kernel: KernelReport }
  | { type: "digest"; id: number; digest: Uint8Array }
  | { type: "progress"; id: number; fraction: number }
  | { type: "returned"; ids: number[] }
  | { type: "idle" };
