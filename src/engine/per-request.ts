import type { Clock, Wait } from "../host/event-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { addLoad, type Job, type Load, type Runner } from "./job.js";
import { Scheduler } from "./scheduler.js";

/** When no scheduler has set a timer for this long, the ones that are still awaited have been dropped. */
const SILENCE_MS = 1000;

interface Timer {
  /** A roll call has none. */
  scheduler: Scheduler | undefined;
}

/**
 * Runs jobs where each request pays for its own time, and loses its timers when it ends.
 *
 * Jobs that arrive in one run of code belong to one request. They get a scheduler of their own,
 * which that request's timer drives. Nothing tells us that a request has ended, but timers fire in
 * the order in which they were set: one that is overtaken has been dropped. Its jobs then no longer
 * count, and nothing here refers to them. Should it fire after all, they go on and count again.
 */
export class PerRequest implements Runner {
  private arrivals = new Set<Job>();
  private backgroundArrivals = 0;
  private readonly schedulers = new WeakMap<Job, Scheduler>();
  /** The timers that are awaited, the oldest first. */
  private timers: Timer[] = [];
  private lastSetAt = 0;
  private hasCalledRoll = false;

  constructor(
    private readonly kernel: () => Kernel,
    private readonly clock: Clock,
  ) {}

  add(job: Job): void {
    this.arrivals.add(job);
    if (job.background) this.backgroundArrivals++;
    void Promise.resolve().then(() => this.startArrivals());
  }

  cancel(job: Job): void {
    const hadArrived = this.arrivals.delete(job);
    if (hadArrived && job.background) this.backgroundArrivals--;
    this.schedulers.get(job)?.cancel(job);
  }

  load(): Load {
    this.forgetAfterSilence();
    const total = { pending: this.arrivals.size, running: 0, background: this.backgroundArrivals };
    for (const { scheduler } of this.timers) {
      if (scheduler) addLoad(total, scheduler.load());
    }
    if (total.pending > this.arrivals.size) this.callRoll();
    return total;
  }

  /** Calls that maxPending refuses would otherwise overtake no timer. One serves a whole burst. */
  private callRoll(): void {
    if (this.hasCalledRoll) return;
    this.hasCalledRoll = true;
    this.setTimer(undefined, () => undefined);
    void Promise.resolve().then(() => {
      this.hasCalledRoll = false;
    });
  }

  private startArrivals(): void {
    if (this.arrivals.size === 0) return;
    const scheduler: Scheduler = new Scheduler(this.kernel, {
      now: this.clock.now,
      nextTurn: (then) => this.setTimer(scheduler, then),
      detached: (task) => task(), // This scheduler belongs to the request.
    });
    const jobs = this.arrivals;
    this.arrivals = new Set();
    this.backgroundArrivals = 0;
    for (const job of jobs) {
      this.schedulers.set(job, scheduler);
      scheduler.add(job);
    }
  }

  private setTimer(scheduler: Scheduler | undefined, then: (wait: Wait) => void): void {
    const timer = { scheduler };
    this.timers.push(timer);
    if (scheduler) this.lastSetAt = this.clock.now();
    this.clock.nextTurn((wait) => {
      this.forgetUpTo(timer);
      then(wait);
    });
  }

  private forgetUpTo(fired: Timer): void {
    this.timers.splice(0, this.timers.indexOf(fired) + 1);
  }

  private forgetAfterSilence(): void {
    if (this.clock.now() - this.lastSetAt > SILENCE_MS) this.timers = [];
  }
}
