import type { Input } from "../bcrypt/eksblowfish.js";

/** A hash to compute. Its functions are the engine's own: they never throw or run a user's code. */
export interface Job extends Input {
  /** Rises with each job, so it also gives the order of arrival. */
  id: number;
  /** Told the fraction done, about every 100 ms. */
  onProgress?: (fraction: number) => void;
  onDigest: (digest: Uint8Array) => void;
  /** Lets go of the job's key and its place, for when its digest may never be heard. */
  release?: () => void;
}

/** Something that computes jobs: the scheduler of one thread, or a pool of threads. */
export interface Runner {
  /** How many jobs are in lanes. */
  readonly running: number;
  add(job: Job): void;
  /** After this, the job is never called. Does nothing for a job that is not here. */
  cancel(job: Job): void;
}
