import type { Input } from "../bcrypt/eksblowfish.js";

/** A hash to compute. Its functions are the engine's own: they never throw or run a user's code. */
export interface Job extends Input {
  /** Rises with each job, so it also gives the order of arrival. */
  id: number;
  /** Told the fraction done, about every 100 ms. */
  onProgress?: (fraction: number) => void;
  onDigest: (digest: Uint8Array) => void;
}

export interface Load {
  /** Jobs that are not finished. */
  pending: number;
  /** Those of them that are being computed. */
  running: number;
}

/** Something that computes jobs: a scheduler, one for each request, or a pool of threads. */
export interface Runner {
  add(job: Job): void;
  /** After this, the job is never called. Does nothing for a job that is not here. */
  cancel(job: Job): void;
  load(): Load;
}
