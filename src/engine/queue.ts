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

  /** The next job that may join `admitted`, where there are `places` places. */
  peek(admitted: readonly Job[], places: number): Job | undefined {
    const first = this.first();
    if (!first || this.overtaken >= patienceOf(first)) return first;
    const fitting = this.oldest.filter((link) => link && fits(link.job, admitted, places));
    return fitting.reduce(earlier, undefined)?.job;
  }

  /** Removes and returns the job that `peek` gives. */
  take(admitted: readonly Job[], places: number): Job | undefined {
    const job = this.peek(admitted, places);
    if (!job) return undefined;
    if (job === this.first()) this.overtaken = Math.max(this.overtaken - patienceOf(job), 0);
    else this.overtaken += job.iterations;
    this.remove(job);
    return job;
  }

  /** All of them, the oldest first. */
  jobs(): Job[] {
    const jobs: Job[] = [];
    for (const head of this.oldest) {
      if (!head) continue;
      let link = head;
      do {
        jobs.push(link.job);
        link = link.next;
      } while (link !== head);
    }
    return jobs.sort(byArrival);
  }

  /** The job that arrived first. */
  private first(): Job | undefined {
    return this.oldest.reduce(earlier, undefined)?.job;
  }
}

function earlier(a: Link | undefined, b: Link | undefined): Link | undefined {
  if (!a || !b) return a ?? b;
  return a.job.id < b.job.id ? a : b;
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

/** How many iterations may be let in ahead of this job, while it is the oldest. */
function patienceOf(job: Job): number {
  return OVERTAKING_SHARE * job.iterations;
}

function fits(job: Job, admitted: readonly Job[], places: number): boolean {
  const length = OVERTAKING_RATIO * job.iterations;
  const rivals = admitted.reduce((count, other) => count + Number(other.iterations < length), 0);
  return rivals < places;
}
