import { finish, start } from "../bcrypt/eksblowfish.js";
import type { Kernel } from "../kernel/kernel.js";
import { nextTurn, now, timersEndWithRequest } from "../platform/event-loop.js";
import type { Job, Runner } from "./job.js";
import { Queue } from "./queue.js";

/** How long to compute between turns of the event loop, where a turn is cheap and where not. */
const SHORT_SLICE_MS = 5;
const LONG_SLICE_MS = 40;
/** About what a core does. It ends a slice where the clock stands still, as on Cloudflare. */
const ITERATIONS_PER_MS = 20;
const PROGRESS_MS = 100;

interface Started {
  job: Job;
  state: Int32Array;
  left: number;
  reportedAt: number;
}

/** Computes jobs on its own thread, in the kernel's lanes, a slice at a time. */
export class Scheduler implements Runner {
  private readonly queue = new Queue();
  /** Usually no more than the lanes. When cheap jobs overtake, all of these take turns. */
  private started: Started[] = [];
  private awake = false;
  private slices = 0;

  constructor(private readonly kernel: () => Kernel) {}

  get running(): number {
    return this.started.length;
  }

  add(job: Job): void {
    this.queue.add(job);
    if (timersEndWithRequest()) this.driveWithOwnTimer(job);
    else this.wake();
  }

  cancel(job: Job): void {
    this.queue.remove(job);
    this.started.find((entry) => entry.job === job)?.state.fill(0);
    this.started = this.started.filter((entry) => entry.job !== job);
  }

  /** Advances jobs whose requests may all have ended, leaving no timer to drive them. */
  helpStranded(): void {
    if (timersEndWithRequest()) this.runSlice(LONG_SLICE_MS);
  }

  private wake(): void {
    if (this.awake || this.queue.size + this.started.length === 0) return;
    this.awake = true;
    nextTurn((cheap) => {
      this.awake = false;
      this.runSlice(cheap ? SHORT_SLICE_MS : LONG_SLICE_MS);
      this.wake();
    });
  }

  /**
   * One shared timer would die with the request that set it, and strand the other requests' jobs.
   * So each job keeps a timer, and hears of its progress and digest through it.
   */
  private driveWithOwnTimer(job: Job): void {
    const { onDigest, onProgress } = job;
    let digest: Uint8Array | undefined;
    let fraction = 0;
    job.onDigest = (result): void => {
      digest = result;
      job.release?.();
    };
    job.onProgress = onProgress && ((done): void => void (fraction = done));

    const wait = (): void => {
      const seen = this.slices;
      nextTurn(() => {
        // One slice for each turn, however many timers there are.
        if (!digest && this.slices === seen) this.runSlice(LONG_SLICE_MS);
        if (digest) return onDigest(digest);
        if (!this.queue.has(job) && !this.started.some((entry) => entry.job === job)) return;
        onProgress?.(fraction);
        wait();
      });
    };
    wait();
  }

  private runSlice(milliseconds: number): void {
    this.slices++;
    const kernel = this.kernel();
    const deadline = now() + milliseconds;
    for (let budget = milliseconds * ITERATIONS_PER_MS; budget > 0; budget -= kernel.chunk) {
      this.admit(kernel.lanes);
      if (this.started.length === 0) return;
      this.runChunk(kernel);
      if (now() >= deadline) break;
    }
    this.reportProgress();
  }

  private admit(lanes: number): void {
    while (this.queue.size > 0) {
      const admitted = this.started.map((entry) => entry.job);
      const job = this.queue.take(admitted, lanes);
      if (!job) return;
      this.started.push({ job, state: start(job), left: job.iterations, reportedAt: now() });
    }
  }

  private runChunk(kernel: Kernel): void {
    const turn = this.started.splice(0, kernel.lanes);
    const iterations = Math.min(kernel.chunk, ...turn.map((entry) => entry.left));
    kernel.run(
      turn.map((entry) => entry.state),
      iterations,
    );
    for (const entry of turn) {
      entry.left -= iterations;
      if (entry.left > 0) this.started.push(entry);
      else entry.job.onDigest(finish(entry.state));
    }
  }

  private reportProgress(): void {
    const time = now();
    for (const entry of this.started) {
      if (time - entry.reportedAt < PROGRESS_MS) continue;
      entry.reportedAt = time;
      entry.job.onProgress?.(1 - entry.left / entry.job.iterations);
    }
  }
}
