import { costOf } from "../bcrypt/eksblowfish.js";
import type { Job, Link } from "./job.js";

/** A job does not wait for the slots of jobs this many times as long as itself. */
const OVERTAKING_RATIO = 8;
/** The oldest job is overtaken by at most this part of its own length, and then let in regardless. */
const OVERTAKING_SHARE = 1 / 4;

/**
 * Waiting jobs, let in by order of arrival. No cost can starve another: a short job overtakes far
 * longer ones, but those that waited their turn still get four fifths of all the work.
 *
 * The queue uses no Map, and a removed link drops its neighbours. Otherwise a link in V8's old
 * generation would promote every later job too, and the process would grow by 200 MB.
 */
export class Queue {
  size = 0;
  /** Each cost has a circular list in order of arrival. This array holds the oldest link of each. */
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

  /** Returns the next job that may join the `admitted` ones, which share `slots` slots. */
  peek(admitted: readonly Job[], slots: number): Job | undefined {
    const first = this.first();
    if (!first || this.overtaken >= maxOvertaking(first)) return first;
    const fitting = this.oldest.filter((link) => link && fits(link.job, admitted, slots));
    return fitting.reduce(earlier, undefined)?.job;
  }

  /** Removes and returns the job that `peek` gives. */
  take(admitted: readonly Job[], slots: number): Job | undefined {
    const job = this.peek(admitted, slots);
    if (!job) return undefined;
    if (job === this.first()) this.overtaken = Math.max(this.overtaken - maxOvertaking(job), 0);
    else this.overtaken += job.iterations;
    this.remove(job);
    return job;
  }

  /** Returns all jobs, the oldest first. */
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
function maxOvertaking(job: Job): number {
  return OVERTAKING_SHARE * job.iterations;
}

function fits(job: Job, admitted: readonly Job[], slots: number): boolean {
  const length = OVERTAKING_RATIO * job.iterations;
  const competitors = admitted.filter((other) => other.iterations < length);
  return competitors.length < slots;
}
