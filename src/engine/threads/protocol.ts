import type { Input } from "../../bcrypt/eksblowfish.js";
import type { KernelChoice } from "../../kernel/select.js";
import type { Begun } from "../job.js";
import type { KernelReport } from "./report.js";

/** A job on its way to or from a thread. */
export interface Moved {
  id: number;
  begun: Begun | undefined;
}

/** All that a thread needs of a job. */
export interface Order extends Input, Moved {
  background: boolean;
  wantsStart: boolean;
  wantsProgress: boolean;
}

/** From the pool to a thread. Of the password, only 72 key bytes cross, and what is made of them. */
export type Request =
  /** The first message, and sent again when the setting changes. It is answered with "ready". */
  | { type: "use"; kernel: KernelChoice; idleMs: number }
  /** Jobs that arrive together travel together, so that they start in their lanes together. */
  | { type: "add"; orders: Order[] }
  | { type: "cancel"; id: number }
  /** Asks for the jobs that have no lane. It is answered with "returned". */
  | { type: "recall" };

/** From a thread to the pool. */
export type Reply =
  /** It is sent again when the thread has changed its kernel. */
  | { type: "ready"; kernel: KernelReport }
  /** It gives a length of time, since threads may not share a clock. */
  | { type: "started"; id: number; waitedMs: number }
  | { type: "progress"; id: number; fraction: number }
  | { type: "digest"; id: number; digest: Uint8Array }
  | { type: "returned"; jobs: Moved[] }
  /** The thread has had no job for `idleMs`. */
  | { type: "idle" };
