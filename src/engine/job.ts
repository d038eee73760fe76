import type { Input } from "../bcrypt/eksblowfish.js";

/** A hash part of the way through. It can go on in any lane of any thread. */
export interface Begun {
  state: Int32Array;
  /** Iterations still to do. */
  left: number;
}

/** A job's place in a queue. */
export interface Link {
  job: Job;
  previous: Link;
  next: Link;
}

/** A hash to compute. Its functions are the engine's own: they never throw or run a user's code. */
export interface Job extends Input {
  /** Rises with each job, so it also gives the order of arrival. */
  id: number;
  /** Whether it takes only a lane that no other job wants. */
  background: boolean;
  /** Missing before the job's first lane, and while another thread has it. */
  begun?: Begun;
  /** Only while it waits in a queue. */
  link?: Link;
  /** When it last left for another thread. */
  sentAt?: number;
  /** Told the time at which it gets its first lane. */
  onStart?: (time: number) => void;
  /** Told the fraction done, about every 100 ms. */
  onProgress?: (fraction: number) => void;
  onDigest: (digest: Uint8Array) => void;
}

export interface Load {
  /** Jobs that are not finished. */
  pending: number;
  /** Those of them that are being computed. */
  running: number;
  /** Those of them that are background jobs. */
  background: number;
}

/** Something that computes jobs: a scheduler, one for each request, or a pool of threads. */
export interface Runner {
  add(job: Job): void;
  /** After this, the job is never called. Does nothing for a job that is not here. */
  cancel(job: Job): void;
  load(): Load;
}

export function addLoad(total: Load, more: Load): void {
  total.pending += more.pending;
  total.running += more.running;
  total.background += more.background;
}

/** Wipes all that a job holds of its password. */
export function wipe(job: Job): void {
  job.key.fill(0);
  job.begun?.state.fill(0);
}

/**
 * How many of `lanes` the background may use beside `others` jobs. Each lane in use slows the rest,
 * so beside any other job it takes only one.
 */
export function backgroundLanes(lanes: number, others: number): number {
  if (others === 0) return lanes;
  return others < lanes ? 1 : 0;
}
