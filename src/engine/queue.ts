import type { Job } from "./job.js";

/** A job does not wait for the places of jobs this many times as long as itself. */
const OVERTAKING_RATIO = 8;
/** The oldest job is overtaken by at most this part of its own length, and then let in regardless. */
const OVERTAKING_SHARE = 1 / 4;

interface Link {
  job: Job;
  previous: Link;
  next: Link;
}

/**
 * Waiting jobs, let in by order of arrival. No cost can starve another: a short job overtakes far
 * longer ones, but those that waited their turn still get four fifths of all the work.
 */
export class Queue {
  /** For each length of job, a ring in order of arrival. The map holds its oldest link. */
  private readonly oldest = new Map<number, Link>();
  private readonly links = new Map<Job, Link>();
  /** Iterations that were let in out of turn, and are not yet made up for. */
  private overtaken = 0;

  get size(): number {
    return this.links.size;
  }

  /** A job that comes back from a thread takes its old place. */
  add(job: Job): void {
    const link = { job } as Link;
    this.links.set(job, link);
    const head = this.oldest.get(job.iterations);
    if (!head) {
      link.previous = link;
      link.next = link;
      this.oldest.set(job.iterations, link);
      return;
    }
    let previous = head.previous;
    if (job.id < head.job.id) this.oldest.set(job.iterations, link);
    else while (previous.job.id > job.id) previous = previous.previous;
    link.previous = previous;
    link.next = previous.next;
    link.next.previous = link;
    previous.next = link;
  }

  remove(job: Job): void {
    const link = this.links.get(job);
    if (!link) return;
    this.links.delete(job);
    link.previous.next = link.next;
    link.next.previous = link.previous;
    if (link.next === link) this.oldest.delete(job.iterations);
    else if (this.oldest.get(job.iterations) === link) this.oldest.set(job.iterations, link.next);
    if (this.size === 0) this.overtaken = 0;
  }

  /** Takes the next job that may join `admitted`, where there are `places` places. */
  take(admitted: readonly Job[], places: number): Job | undefined {
    const heads = this.heads();
    const [first] = heads;
    if (!first) return undefined;
    const patience = OVERTAKING_SHARE * first.iterations;
    const job =
      this.overtaken >= patience ? first : heads.find((head) => fits(head, admitted, places));
    if (!job) return undefined;

    if (job === first) this.overtaken = Math.max(this.overtaken - patience, 0);
    else this.overtaken += job.iterations;
    this.remove(job);
    return job;
  }

  jobs(): Iterable<Job> {
    return this.links.keys();
  }

  /** The oldest job of each length, in order of arrival. */
  private heads(): Job[] {
    return Array.from(this.oldest.values(), (link) => link.job).sort(byArrival);
  }
}

export function byArrival(a: Job, b: Job): number {
  return a.id - b.id;
}

function fits(job: Job, admitted: readonly Job[], places: number): boolean {
  const rivals = admitted.filter((other) => other.iterations < OVERTAKING_RATIO * job.iterations);
  return rivals.length < places;
}
