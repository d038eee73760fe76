// What the diagnostics channel `bcrypt-shoal:job` is told. Nothing here depends on a password.
import { host } from "../host/current.js";
import { costOf, type Input } from "../bcrypt/eksblowfish.js";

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
}

/** Gives nothing while nobody has subscribed, and then nothing is timed. */
export function traceOf(input: Input): Trace | undefined {
  const channel = host.jobChannel?.();
  if (!channel?.hasSubscribers) return undefined;
  const calledAt = host.now();
  let firstLaneAt = Infinity;
  return {
    onStart(time) {
      firstLaneAt = Math.min(firstLaneAt, time);
    },
    onEnd(outcome) {
      const endedAt = host.now();
      const startedAt = Math.min(firstLaneAt, endedAt);
      const event: JobEvent = {
        cost: costOf(input),
        waitMs: startedAt - calledAt,
        runMs: endedAt - startedAt,
        outcome,
      };
      // A subscriber is a user's code, which never runs inside the scheduler.
      void Promise.resolve().then(() => channel.publish(event));
    },
  };
}
