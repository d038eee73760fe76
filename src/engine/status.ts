import type { Selection } from "../kernel/select.js";
import type { Load } from "./job.js";

/** What the library is doing, and why. */
export interface Status {
  /** `"wasm"` if the calling thread and every worker thread use WebAssembly, or else `"js"`. */
  kernel: "wasm" | "js";
  /** Why the kernel is `"js"` though that was not asked for, or else `null`. */
  kernelFallback: string | null;
  /**
   * The form of the kernel that fills the lanes, such as `"4 lanes, pinned"`: on each worker thread,
   * or else on the calling one.
   */
  kernelForms: string[];
  /** Worker threads alive now. They start on demand, and all but one end when idle. */
  threads: number;
  /** The kernel that each worker thread last reported. */
  threadKernels: ("wasm" | "js")[];
  /** The most threads that the settings and the host allow. */
  maxThreads: number;
  /** Why there are fewer threads than were wanted, or else `null`. */
  threadFallback: string | null;
  /** Async calls that can be computed at once: on the worker threads, or else the calling one. */
  lanes: number;
  /** Async calls being computed, with a policy's work on other algorithms. */
  running: number;
  /** Async calls waiting for their turn. */
  queued: number;
  /** Async bcrypt hashes that were computed to their end, since the process began. */
  completed: number;
  /** Calls, async or not, that `maxCost` or `maxPending` refused. */
  refused: number;
  /** Worker threads that died or never reported in. Ending when idle does not count. */
  threadDeaths: number;
}

export type Counters = Pick<Status, "completed" | "refused">;

/** The status of the calling thread alone. */
export function statusOf(
  { kernel, fallback }: Selection,
  { pending, running }: Load,
  counters: Counters,
  threadFallback: string | null,
): Status {
  return {
    kernel: kernel.name,
    kernelFallback: fallback ?? null,
    kernelForms: [kernel.form],
    threads: 0,
    threadKernels: [],
    maxThreads: 0,
    threadFallback,
    lanes: kernel.lanes,
    running,
    queued: pending - running,
    ...counters,
    threadDeaths: 0,
  };
}
