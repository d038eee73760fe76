import { finish, start } from "../bcrypt/eksblowfish.js";
import type { Host } from "../host/host.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Job, Load, Runner } from "./job.js";
import { Queue, byArrival } from "./queue.js";

/** How long to compute between turns of the event loop, where a turn is cheap and where not. */
const SHORT_SLICE_MS = 5;
const LONG_SLICE_MS = 40;
/** About what a core does. It ends a slice where the clock stands still, as on Cloudflare. */
const ITERATIONS_PER_MS = 20;
const PROGRESS_MS = 100;
/** A job that moves to another thread starts again, so it moves only if it has done less than this. */
const MOST_ITERATIONS_TO_LOSE = 2 ** 12;

/** What drives a scheduler. */
export type Clock = Pick<Host, "now" | "nextTurn">;

interface Started {
  job: Job;
  state: Int32Array;
  left: number;
  reportedAt: number;
}

/** Computes jobs on its own thread, in the kernel's lanes, a slice at a time. */
export class Scheduler implements Runner {
  private readonly queue = new Queue();
  /** Usually no more than the lanes. When short jobs overtake, all of these take turns. */
  private started: Started[] = [];
  private awake = false;

  constructor(
    private readonly kernel: () => Kernel,
    private readonly clock: Clock,
  ) {}

  add(job: Job): void {
    this.queue.add(job);
    this.wake();
  }

  cancel(job: Job): void {
    this.queue.remove(job);
    this.started.find((entry) => entry.job === job)?.state.fill(0);
    this.started = this.started.filter((entry) => entry.job !== job);
  }

  load(): Load {
    const running = this.started.length;
    return { running, pending: running + this.queue.size };
  }

  /** Gives up the newest jobs that are waiting or barely begun, until only `keep` jobs are left. */
  surrender(keep: number): Job[] {
    const spare = this.load().pending - keep;
    if (spare <= 0) return [];
    const waiting = this.queue.takeAll();
    const barelyBegun = this.started.filter(isBarelyBegun).map((entry) => entry.job);
    const given = [...barelyBegun.sort(byArrival), ...waiting].slice(-spare);
    for (const job of waiting) this.queue.add(job);
    for (const job of given) this.cancel(job);
    return given;
  }

  private wake(): void {
    if (this.awake || this.load().pending === 0) return;
    this.awake = true;
    this.clock.nextTurn((cheap) => {
      this.awake = false;
      this.runSlice(cheap ? SHORT_SLICE_MS : LONG_SLICE_MS);
      this.wake();
    });
  }

  private runSlice(milliseconds: number): void {
    const kernel = this.kernel();
    const deadline = this.clock.now() + milliseconds;
    for (let budget = milliseconds * ITERATIONS_PER_MS; budget > 0; budget -= kernel.chunk) {
      this.admit(kernel.lanes);
      if (this.started.length === 0) return;
      this.runChunk(kernel);
      if (this.clock.now() >= deadline) break;
    }
    this.reportProgress();
  }

  private admit(lanes: number): void {
    while (this.queue.size > 0) {
      const admitted = this.started.map((entry) => entry.job);
      const job = this.queue.take(admitted, lanes);
      if (!job) return;
      const state = start(job);
      this.started.push({ job, state, left: job.iterations, reportedAt: this.clock.now() });
    }
  }

  private runChunk(kernel: Kernel): void {
    const turn = this.started.splice(0, kernel.lanes);
    const states = turn.map((entry) => entry.state);
    const iterations = Math.min(kernel.chunk, ...turn.map((entry) => entry.left));
    kernel.run(states, iterations);
    for (const entry of turn) {
      entry.left -= iterations;
      if (entry.left > 0) this.started.push(entry);
      else entry.job.onDigest(finish(entry.state));
    }
  }

  private reportProgress(): void {
    const time = this.clock.now();
    for (const entry of this.started) {
      if (time - entry.reportedAt < PROGRESS_MS) continue;
      entry.reportedAt = time;
      entry.job.onProgress?.(1 - entry.left / entry.job.iterations);
    }
  }
}

function isBarelyBegun({ job, left }: Started): boolean {
  const done = job.iterations - left;
  return done < Math.min(left, MOST_ITERATIONS_TO_LOSE);
}
