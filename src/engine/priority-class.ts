import { finish, start } from "../bcrypt/eksblowfish.js";
import type { Job } from "./job.js";
import { Queue } from "./queue.js";

/** A scheduler's jobs of one priority. */
export class PriorityClass {
  readonly queue = new Queue();
  /** Usually no more than the lanes. When there are more, all of these take turns. */
  started: Job[] = [];

  get size(): number {
    return this.queue.size + this.started.length;
  }

  remove(job: Job): void {
    this.queue.remove(job);
    this.started = this.started.filter((other) => other !== job);
  }

  /** The jobs that have started wait again, in their old places. */
  putBack(): void {
    for (const job of this.started.splice(0)) this.queue.add(job);
  }

  /** Takes the jobs whose turn it is in `lanes` lanes. Each must be given back to `advance`. */
  takeTurn(lanes: number, time: number): Job[] {
    while (lanes > 0 && this.queue.size > 0) {
      const job = this.queue.take(this.started, lanes);
      if (!job) break;
      job.begun ??= { state: start(job), left: job.iterations };
      job.onStart?.(time);
      this.started.push(job);
    }
    return this.started.splice(0, lanes);
  }

  advance(job: Job, iterations: number): void {
    const begun = job.begun!;
    begun.left -= iterations;
    if (begun.left > 0) this.started.push(job);
    else job.onDigest(finish(begun.state));
  }
}
