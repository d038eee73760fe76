// Time slicing: hashes share their thread with the event loop, and the lanes with each other.
import { finish, start } from "../bcrypt/eksblowfish.js";
import type { Clock, YieldMethod } from "../host/event-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { backgroundLanes, type Job, type Load, type Runner } from "./job.js";
import { Queue, byArrival } from "./queue.js";

/** A core's rough speed. It ends a slice where the clock stands still, as on Cloudflare. */
const ITERATIONS_PER_MS = 20;
const PROGRESS_MS = 100;

/** Computes jobs on its own thread, in the kernel's lanes, a slice at a time. */
export class Scheduler implements Runner {
  readonly foreground = new JobList();
  readonly background = new JobList();
  private lanes = 0;
  private isAwake = false;
  private isPaused = false;
  private reportedAt = 0;

  constructor(
    private readonly kernel: () => Kernel,
    private readonly clock: Clock,
    private readonly slices = new SliceTimer(),
  ) {}

  add(job: Job): void {
    this.jobsOf(job.background).queue.add(job);
    this.wake();
  }

  cancel(job: Job): void {
    this.jobsOf(job.background).remove(job);
  }

  load(): Load {
    const { foreground, background } = this;
    const spare = backgroundLanes(this.lanes, foreground.started.length);
    return {
      pending: this.pending(),
      running: foreground.started.length + Math.min(background.started.length, spare),
      background: background.size,
    };
  }

  jobsOf(background: boolean): JobList {
    return background ? this.background : this.foreground;
  }

  /** Leaves all jobs in the queues, with the work done so far, for other threads to take. */
  pause(): void {
    if (this.isPaused) return;
    this.isPaused = true;
    this.foreground.putBack();
    this.background.putBack();
  }

  /** Removes and returns all jobs but the `keep` that are first in line for a lane. */
  removeExcess(keep: number): Job[] {
    const excess = [...this.foreground.jobs(), ...this.background.jobs()].slice(keep);
    for (const job of excess) this.cancel(job);
    return excess;
  }

  resume(): void {
    this.isPaused = false;
    this.wake();
  }

  private pending(): number {
    return this.foreground.size + this.background.size;
  }

  private hasWork(): boolean {
    return !this.isPaused && this.pending() > 0;
  }

  private wake(): void {
    if (this.isAwake || !this.hasWork()) return;
    this.isAwake = true;
    this.clock.detached(() => {
      this.reportedAt = this.clock.now();
      this.slices.restart(this.reportedAt);
      this.clock.nextTurn(this.onTurn);
    });
  }

  private readonly onTurn = (wait: YieldMethod): void => {
    // If the host kills this code during the slice, the next job can still wake the scheduler.
    this.isAwake = false;
    if (this.hasWork()) this.runSlice(wait);
    if (!this.hasWork()) return;
    this.isAwake = true;
    this.clock.nextTurn(this.onTurn);
  };

  private runSlice(wait: YieldMethod): void {
    let time = this.clock.now();
    const milliseconds = this.slices.begin(time, wait);
    const deadline = time + milliseconds;
    const kernel = this.kernel();
    this.lanes = kernel.lanes;
    let budget = Math.ceil(milliseconds * ITERATIONS_PER_MS);
    while (budget > 0 && time < deadline && this.pending() > 0) {
      budget -= this.runChunk(kernel, Math.min(kernel.chunk, budget), time);
      time = this.clock.now();
    }
    this.slices.end(time);
    this.reportProgress(time);
  }

  /** Returns the iterations done. */
  private runChunk(kernel: Kernel, max: number, time: number): number {
    const turn = this.foreground.takeTurn(kernel.lanes, time);
    turn.push(...this.background.takeTurn(backgroundLanes(kernel.lanes, turn.length), time));
    const states = turn.map((job) => job.checkpoint!.state);
    const iterations = Math.min(max, ...turn.map((job) => job.checkpoint!.remaining));
    kernel.run(states, iterations);
    for (const job of turn) this.jobsOf(job.background).advance(job, iterations);
    return iterations;
  }

  private reportProgress(time: number): void {
    if (time - this.reportedAt < PROGRESS_MS) return;
    this.reportedAt = time;
    for (const job of [...this.foreground.started, ...this.background.started]) {
      job.onProgress?.(1 - job.checkpoint!.remaining / job.iterations);
    }
  }
}

/** A scheduler's jobs of one priority. */
class JobList {
  readonly queue = new Queue();
  /** The jobs that have had a lane. If there are more of them than lanes, they take turns. */
  started: Job[] = [];

  get size(): number {
    return this.queue.size + this.started.length;
  }

  jobs(): Job[] {
    return [...this.started].sort(byArrival).concat(this.queue.jobs());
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
      job.checkpoint ??= { state: start(job), remaining: job.iterations };
      job.onStart?.(time);
      this.started.push(job);
    }
    return this.started.splice(0, lanes);
  }

  advance(job: Job, iterations: number): void {
    const checkpoint = job.checkpoint!;
    checkpoint.remaining -= iterations;
    if (checkpoint.remaining > 0) this.started.push(job);
    else job.onDigest(finish(checkpoint.state));
  }
}

/**
 * Each round trip of a request waits for two slices, so they are as short as the price of a turn
 * allows. A browser takes long over a message, and holds a repeated `setTimeout` back by 4 ms.
 */
const MIN_SLICE_MS: Record<YieldMethod, number> = { immediate: 0.25, message: 5, timeout: 40 };
/** After a stall or an idle time, the balance between hashes and other work is capped at this. */
const MAX_DEBT_MS = 100;

/** Slices grow only when hashes have had less than half of the thread. */
export class SliceTimer {
  /** How much more time the rest of the loop has had than hashes have. */
  private debtMs = 0;
  private markedAt = 0;

  constructor(private readonly minSliceMs = 0) {}

  /** Starts afresh when hashes begin after a time with none. */
  restart(time: number): void {
    this.debtMs = 0;
    this.markedAt = time;
  }

  /** Returns the length of the slice that begins. */
  begin(time: number, wait: YieldMethod): number {
    this.debtMs = Math.min(this.debtMs + (time - this.markedAt), MAX_DEBT_MS);
    this.markedAt = time;
    return Math.max(this.minSliceMs, MIN_SLICE_MS[wait], this.debtMs);
  }

  end(time: number): void {
    this.debtMs = Math.max(this.debtMs - (time - this.markedAt), -MAX_DEBT_MS);
    this.markedAt = time;
  }
}
