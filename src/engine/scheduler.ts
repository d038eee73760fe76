import type { Clock } from "../host/event-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { backgroundLanes, type Job, type Load, type Runner } from "./job.js";
import { PriorityClass } from "./priority-class.js";

/** How long to compute between turns of the event loop, where a turn is cheap and where not. */
const SHORT_SLICE_MS = 5;
const LONG_SLICE_MS = 40;
const BRIEF_SLICE_MS = 0.1;
/** About what a core does. It ends a slice where the clock stands still, as on Cloudflare. */
const ITERATIONS_PER_MS = 20;
const PROGRESS_MS = 100;

/** Computes jobs on its own thread, in the kernel's lanes, a slice at a time. */
export class Scheduler implements Runner {
  /** Until this time, slices are so brief that the event loop turns almost freely. */
  briefUntil = -Infinity;
  readonly foreground = new PriorityClass();
  readonly background = new PriorityClass();
  private lanes = 0;
  private awake = false;
  private reportedAt = 0;

  /** `kernel` is told how many lanes are wanted. */
  constructor(
    private readonly kernel: (lanes: number) => Kernel,
    private readonly clock: Clock,
  ) {}

  add(job: Job): void {
    if (!this.awake) this.reportedAt = this.clock.now();
    this.classOf(job).queue.add(job);
    this.wake();
  }

  cancel(job: Job): void {
    this.classOf(job).remove(job);
  }

  load(): Load {
    const { foreground, background } = this;
    const spare = backgroundLanes(this.lanes, foreground.started.length);
    return {
      pending: foreground.size + background.size,
      running: foreground.started.length + Math.min(background.started.length, spare),
      background: background.size,
    };
  }

  private classOf(job: Job): PriorityClass {
    return job.background ? this.background : this.foreground;
  }

  private wake(): void {
    if (this.awake || this.load().pending === 0) return;
    this.awake = true;
    this.clock.nextTurn((cheap) => {
      this.awake = false;
      const shortMs = this.clock.now() < this.briefUntil ? BRIEF_SLICE_MS : SHORT_SLICE_MS;
      this.runSlice(cheap ? shortMs : LONG_SLICE_MS);
      this.wake();
    });
  }

  private runSlice(milliseconds: number): void {
    const kernel = this.kernel(this.load().pending);
    this.lanes = kernel.lanes;
    let time = this.clock.now();
    const deadline = time + milliseconds;
    let budget = Math.ceil(milliseconds * ITERATIONS_PER_MS);
    while (budget > 0 && time < deadline && this.load().pending > 0) {
      this.runChunk(kernel, Math.min(kernel.chunk, budget), time);
      budget -= kernel.chunk;
      time = this.clock.now();
    }
    this.reportProgress(time);
  }

  private runChunk(kernel: Kernel, most: number, time: number): void {
    const turn = this.foreground.takeTurn(kernel.lanes, time);
    turn.push(...this.background.takeTurn(backgroundLanes(kernel.lanes, turn.length), time));
    const states = turn.map((job) => job.begun!.state);
    const iterations = Math.min(most, ...turn.map((job) => job.begun!.left));
    kernel.run(states, iterations);
    for (const job of turn) this.classOf(job).advance(job, iterations);
  }

  private reportProgress(time: number): void {
    if (time - this.reportedAt < PROGRESS_MS) return;
    this.reportedAt = time;
    for (const job of [...this.foreground.started, ...this.background.started]) {
      job.onProgress?.(1 - job.begun!.left / job.iterations);
    }
  }
}
