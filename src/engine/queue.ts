import type { Job } from "./job.js";

/** A job does not wait for the lanes of jobs this many times as long as itself. */
const OVERTAKING_RATIO = 8;

interface Link {
  job: Job;
  previous: Link;
  next: Link;
}

/**
 * Waiting jobs, let in by order of arrival with one exception: far dearer jobs do not count as
 * filling the lanes. So a few cost-20 jobs cannot starve a cost-10 one, nor the other way round.
 */
export class Queue {
  /** For each length of job, a ring in order of arrival. The map holds its oldest link. */
  private readonly oldest = new Map<number, Link>();
  private readonly links = new Map<Job, Link>();

  get size(): number {
    return this.links.size;
  }

  has(job: Job): boolean {
    return this.links.has(job);
  }

  add(job: Job): void {
    const link = { job } as Link;
    const head = this.oldest.get(job.iterations);
    link.next = head ?? link;
    link.previous = head?.previous ?? link;
    link.previous.next = link.next.previous = link;
    // A job that comes back from a dead thread goes to the front.
    if (!head || job.id < head.job.id) this.oldest.set(job.iterations, link);
    this.links.set(job, link);
  }

  remove(job: Job): void {
    const link = this.links.get(job);
    if (!link) return;
    this.links.delete(job);
    link.previous.next = link.next;
    link.next.previous = link.previous;
    if (link.next === link) this.oldest.delete(job.iterations);
    else if (this.oldest.get(job.iterations) === link) this.oldest.set(job.iterations, link.next);
  }

  /** Takes the oldest job that may join `admitted`, where there are `places` places. */
  take(admitted: readonly Job[], places: number): Job | undefined {
    let first: Job | undefined;
    for (const { job } of this.oldest.values()) {
      if (first && first.id < job.id) continue;
      const limit = OVERTAKING_RATIO * job.iterations;
      if (admitted.filter((other) => other.iterations < limit).length < places) first = job;
    }
    if (first) this.remove(first);
    return first;
  }
}
