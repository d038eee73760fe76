// Moving jobs between threads. A job takes its state along, so no work is lost.

import type { Begun, Job } from "../job.js";
import type { PriorityClass } from "../priority-class.js";
import { byArrival } from "../queue.js";
import type { Scheduler } from "../scheduler.js";
import type { Moved } from "./protocol.js";

function inOrderOfClaim({ started, queue }: PriorityClass): Job[] {
  return [...started].sort(byArrival).concat(queue.jobs());
}

/** Takes all of a scheduler's jobs but the `keep` that have the best claim to a lane. */
export function surrender(scheduler: Scheduler, keep: number): Job[] {
  const jobs = [...inOrderOfClaim(scheduler.foreground), ...inOrderOfClaim(scheduler.background)];
  const given = jobs.slice(keep);
  for (const job of given) scheduler.cancel(job);
  return given;
}

/** The state moves to an array that nothing else has seen, since a transfer leaves that unusable. */
export function takeState(job: Job): Begun | undefined {
  const { begun } = job;
  if (!begun) return undefined;
  const state = begun.state.slice();
  begun.state.fill(0);
  job.begun = undefined;
  return { state, left: begun.left };
}

/** What to transfer with a message, so that no copy of a state stays behind. */
export function buffersOf(moved: Moved[]): ArrayBuffer[] {
  const started = moved.filter(({ begun }) => begun);
  return started.map(({ begun }) => begun!.state.buffer as ArrayBuffer);
}
