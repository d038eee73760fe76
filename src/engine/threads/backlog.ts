import type { Job, Load } from "../job.js";
import { Queue } from "../queue.js";
import type { Member } from "./member.js";
import { takeAll } from "./moving.js";

/** A second set of jobs waits on each thread, so its lanes stay full while the caller is busy. */
const JOBS_PER_LANE = 2;

/** The pool's jobs that no thread has yet, and the choice of a thread for each. */
export class Backlog {
  private readonly foreground = new Queue();
  private readonly background = new Queue();

  add(job: Job): void {
    this.queueOf(job.background).add(job);
  }

  remove(job: Job): void {
    this.queueOf(job.background).remove(job);
  }

  load(): Load {
    const background = this.background.size;
    return { pending: this.foreground.size + background, running: 0, background };
  }

  takeAll(): Job[] {
    return [...takeAll(this.foreground), ...takeAll(this.background)];
  }

  /** Gives jobs to the `usable` threads, and recalls those that wait in vain on any of `all`. */
  spread(usable: Member[], all: Member[]): void {
    for (const background of [false, true]) {
      let hasPlaced = true;
      while (hasPlaced) hasPlaced = this.placeOne(usable, background);
      for (const member of usable) member.send();

      if (!usable.some((member) => member.freeLanes(background) > 0)) continue;
      for (const member of all) {
        if (member.freeLanes(background) < 0) member.recall();
      }
    }
  }

  private queueOf(background: boolean): Queue {
    return background ? this.background : this.foreground;
  }

  /** A free lane comes first, and then the thread with least to do. */
  private placeOne(usable: Member[], background: boolean): boolean {
    const queue = this.queueOf(background);
    if (queue.size === 0) return false;
    const isFull = (member: Member): number => Number(member.freeLanes(background) <= 0);
    usable.sort((a, b) => {
      const byWork = a.work(background) - b.work(background) || a.work(true) - b.work(true);
      return isFull(a) - isFull(b) || byWork;
    });
    for (const member of usable) {
      const job = queue.take(member.jobsOf(background), JOBS_PER_LANE * member.lanes);
      if (!job) continue;
      member.take(job);
      return true;
    }
    return false;
  }
}
