import { costOf } from "../bcrypt/eksblowfish.js";
import type { Job, Link } from "./job.js";

/** A job does not wait for the places of jobs this many times as long as itself. */
const OVERTAKING_RATIO = 8;
/** The oldest job is overtaken by at most this part of its own length, and then let in regardless. */
const OVERTAKING_SHARE = 1 / 4;

/**
 * Waiting jobs, let in by order of arrival. No cost can starve another: a short job overtakes far
 * longer ones, but those that waited their turn still get four fifths of all the work.
 *
 * It uses no Map, and a removed link lets go of its neighbours. Otherwise one that had reached the
 * old generation would take every later job there too, and the process would grow by 200 MB.
 */
export class Queue {
  size = 0;
  /** For each cost, a ring in order of arrival. This has its oldest link. */
  private readonly oldest: (Link | undefined)[] = [];
  /** Iterations that were let in out of turn, and are not yet made up for. */
  private overtaken = 0;

  /** A job that comes back from a thread takes its old place. */
  add(job: Job): void {
    const link = { job } as Link;
    const cost = costOf(job);
    const head = this.oldest[cost];
    link.next = head ? placeOf(job, head) : link;
    link.previous = head ? link.next.previous : link;
    link.next.previous = link;
    link.previous.next = link;
    if (!head || job.id < head.job.id) this.oldest[cost] = link;
    job.link = link;
    this.size++;
  }

  /** The job must be in this queue, or in none. */
  remove(job: Job): void {
    const { link } = job;
    if (!link) return;
    const { previous, next } = link;
    previous.next = next;
    next.previous = previous;
    const cost = costOf(job);
    if (this.oldest[cost] === link) this.oldest[cost] = next === link ? undefined : next;
    link.previous = link;
    link.next = link;
    job.link = undefined;
    this.size--;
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

  /** All of them, the oldest first. */
  jobs(): Job[] {
    const jobs: Job[] = [];
    for (const head of this.heads()) {
      let link = head.link!;
      do {
        jobs.push(link.job);
        link = link.next;
      } while (link.job !== head);
    }
    return jobs.sort(byArrival);
  }

  /** The oldest job of each cost, in order of arrival. */
  private heads(): Job[] {
    const links = this.oldest.filter((link) => link !== undefined);
    return links.map((link) => link.job).sort(byArrival);
  }
}

export function byArrival(a: Job, b: Job): number {
  return a.id - b.id;
}

/** The link that a job goes before. A new job is the newest, and one that returns is among the oldest. */
function placeOf(job: Job, head: Link): Link {
  if (job.id > head.previous.job.id) return head;
  let next = head;
  while (next.job.id < job.id) next = next.next;
  return next;
}

function fits(job: Job, admitted: readonly Job[], places: number): boolean {
  const rivals = admitted.filter((other) => other.iterations < OVERTAKING_RATIO * job.iterations);
  return rivals.length < places;
}
