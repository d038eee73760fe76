// What `status()` and the diagnostics channel report. Nothing here depends on a password.

/** What the library is doing, and why. */
export interface Status {
  /** `"wasm"` if the calling thread and every worker thread use WebAssembly, or else `"js"`. */
  kernel: "wasm" | "js";
  /** Why the kernel is `"js"` though that was not asked for, or else `null`. */
  kernelFallback: string | null;
  /** The kernel's form, such as `"4 lanes, pinned"`, on each thread or else the calling one. */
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
  /** Worker threads that died or never became ready. Ending when idle does not count. */
  threadDeaths: number;
}

/** How an async job ended. `"aborted"` includes a progress callback that threw. */
export type Outcome = "completed" | "aborted" | "refused";

/** A message of the diagnostics channel `bcrypt-shoal:job`. */
export interface JobEvent {
  cost: number;
  /** The time from the call until the job had a lane, or until its end if it never had one. */
  waitMs: number;
  /** The time from the job's first lane until its end. */
  runMs: number;
  outcome: Outcome;
}

export interface Trace {
  onStart: (time: number) => void;
  onEnd: (outcome: Outcome) => void;
  /** Publishing runs the subscribers, so it never happens inside the scheduler. */
  publish: () => void;
}
