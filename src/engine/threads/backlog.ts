import type { Job, Load } from "../job.js";
import { Queue } from "../queue.js";
import type { WorkerHandle } from "./worker-handle.js";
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
  spread(usable: WorkerHandle[], all: WorkerHandle[]): void {
    for (const background of [false, true]) {
      let hasPlaced = true;
      while (hasPlaced) hasPlaced = this.placeOne(usable, background);
      for (const worker of usable) worker.send();

      if (!usable.some((worker) => worker.freeLanes(background) > 0)) continue;
      for (const worker of all) {
        if (worker.freeLanes(background) < 0) worker.recall();
      }
    }
  }

  private queueOf(background: boolean): Queue {
    return background ? this.background : this.foreground;
  }

  /** A free lane comes first, and then the thread with least to do. */
  private placeOne(usable: WorkerHandle[], background: boolean): boolean {
    const queue = this.queueOf(background);
    if (queue.size === 0) return false;
    const isFull = (worker: WorkerHandle): number => Number(worker.freeLanes(background) <= 0);
    usable.sort((a, b) => {
      const byWork = a.work(background) - b.work(background) || a.work(true) - b.work(true);
      return isFull(a) - isFull(b) || byWork;
    });
    for (const worker of usable) {
      const job = queue.take(worker.jobsOf(background), JOBS_PER_LANE * worker.lanes);
      if (!job) continue;
      worker.take(job);
      return true;
    }
    return false;
  }
}
