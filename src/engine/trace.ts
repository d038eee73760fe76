// What the diagnostics channel `bcrypt-shoal:job` is told. Nothing here depends on a password.

/** How an async job ended. `"aborted"` includes a progress callback that threw. */
export type Outcome = "completed" | "aborted" | "refused";

/** A message of the diagnostics channel `bcrypt-shoal:job`. */
export interface JobEvent {
  cost: number;
  /** From the call until the job had a lane, or until its end if it never had one. */
  waitMs: number;
  /** From then until its end. */
  runMs: number;
  outcome: Outcome;
}

export interface Trace {
  onStart: (time: number) => void;
  onEnd: (outcome: Outcome) => void;
  /** Runs the subscribers, and so is never called from inside the scheduler. */
  publish: () => void;
}
