import type { Input } from "../bcrypt/eksblowfish.js";

/** A hash in progress, which can go on in any lane of any thread. */
export interface Checkpoint {
  state: Int32Array;
  remaining: number;
}

/** A job's node in a queue's linked list. */
export interface Link {
  job: Job;
  previous: Link;
  next: Link;
}

/** A hash to compute. Its callbacks are the engine's own: they never throw or run a user's code. */
export interface Job extends Input {
  /** Ids rise in the order of arrival. */
  id: number;
  /** A background job takes only a lane that no other job wants. */
  background: boolean;
  /** The checkpoint is absent before the job's first lane, and while another thread has the job. */
  checkpoint?: Checkpoint;
  /** The link is there only while the job waits in a queue. */
  link?: Link;
  /** The time at which the job last left for another thread. */
  sentAt?: number;
  /** Receives the time at which the job gets its first lane. */
  onStart?: (time: number) => void;
  /** Receives the fraction done, about every 100 ms. */
  onProgress?: (fraction: number) => void;
  onDigest: (digest: Uint8Array) => void;
}

/** Counts of unfinished jobs: all of them, those being computed, and those in the background. */
export interface Load {
  pending: number;
  running: number;
  background: number;
}

/** A runner computes jobs: it is a scheduler, one scheduler for each request, or a thread pool. */
export interface Runner {
  add(job: Job): void;
  /** A cancelled job's callbacks are never called. A job that this runner lacks is ignored. */
  cancel(job: Job): void;
  load(): Load;
}

export function addLoad(total: Load, more: Load): void {
  total.pending += more.pending;
  total.running += more.running;
  total.background += more.background;
}

export function wipe(job: Job): void {
  job.key.fill(0);
  job.checkpoint?.state.fill(0);
}

/** Each lane in use slows the rest, so beside `others` jobs the background takes at most one. */
export function backgroundLanes(lanes: number, others: number): number {
  if (others === 0) return lanes;
  return others < lanes ? 1 : 0;
}
