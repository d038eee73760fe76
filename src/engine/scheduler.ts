import type { Clock, Wait } from "../host/event-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { backgroundLanes, type Job, type Load, type Runner } from "./job.js";
import { PriorityClass } from "./priority-class.js";
import { Slices } from "./slices.js";

/** About what a core does. It ends a slice where the clock stands still, as on Cloudflare. */
const ITERATIONS_PER_MS = 20;
const PROGRESS_MS = 100;

/** Computes jobs on its own thread, in the kernel's lanes, a slice at a time. */
export class Scheduler implements Runner {
  readonly foreground = new PriorityClass();
  readonly background = new PriorityClass();
  private lanes = 0;
  private isAwake = false;
  private isStandingBy = false;
  private reportedAt = 0;

  constructor(
    private readonly kernel: () => Kernel,
    private readonly clock: Clock,
    private readonly slices = new Slices(),
  ) {}

  add(job: Job): void {
    this.classOf(job.background).queue.add(job);
    this.wake();
  }

  cancel(job: Job): void {
    this.classOf(job.background).remove(job);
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

  classOf(background: boolean): PriorityClass {
    return background ? this.background : this.foreground;
  }

  /** Leaves all its jobs in its queues, for other threads to take. They keep the work done so far. */
  standBy(): void {
    if (this.isStandingBy) return;
    this.isStandingBy = true;
    this.foreground.putBack();
    this.background.putBack();
  }

  resume(): void {
    this.isStandingBy = false;
    this.wake();
  }

  private pending(): number {
    return this.foreground.size + this.background.size;
  }

  private hasWork(): boolean {
    return !this.isStandingBy && this.pending() > 0;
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

  private readonly onTurn = (wait: Wait): void => {
    // Should the host end this code in the slice, the next job can still wake the scheduler.
    this.isAwake = false;
    if (this.hasWork()) this.runSlice(wait);
    if (!this.hasWork()) return;
    this.isAwake = true;
    this.clock.nextTurn(this.onTurn);
  };

  private runSlice(wait: Wait): void {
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
  private runChunk(kernel: Kernel, most: number, time: number): number {
    const turn = this.foreground.takeTurn(kernel.lanes, time);
    turn.push(...this.background.takeTurn(backgroundLanes(kernel.lanes, turn.length), time));
    const states = turn.map((job) => job.begun!.state);
    const iterations = Math.min(most, ...turn.map((job) => job.begun!.left));
    kernel.run(states, iterations);
    for (const job of turn) this.classOf(job.background).advance(job, iterations);
    return iterations;
  }

  private reportProgress(time: number): void {
    if (time - this.reportedAt < PROGRESS_MS) return;
    this.reportedAt = time;
    for (const job of [...this.foreground.started, ...this.background.started]) {
      job.onProgress?.(1 - job.begun!.left / job.iterations);
    }
  }
}
