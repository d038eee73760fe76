import type { Clock, YieldMethod } from "../host/event-loop.js";
import type { Kernel } from "../kernel/kernel.js";
import { addLoad, type Job, type Load, type Runner } from "./job.js";
import { Scheduler } from "./scheduler.js";

/** After this long without a new timer, all timers that are still awaited count as dropped. */
const SILENCE_MS = 1000;

/** The timer that a scheduler waits for. */
interface Timer {
  scheduler: Scheduler;
  /** Ids rise in the order in which timers are set. */
  id: number;
  /** The timer is overdue once one with a higher id than this has fired. */
  dueBy: number;
}

/**
 * Runs jobs where each request pays for its own time, and loses its timers when it ends.
 *
 * Jobs that arrive in one run of code belong to one request. They get a scheduler of their own,
 * which that request's timer drives. Nothing tells us that a request has ended, so a timer that is
 * overdue when another fires is taken for dropped. Its jobs then no longer count, and nothing here
 * refers to them. Should it fire after all, they go on and count again.
 */
export class PerRequest implements Runner {
  private arrivals = new Set<Job>();
  private backgroundArrivals = 0;
  private readonly schedulers = new WeakMap<Job, Scheduler>();
  private readonly timers = new Set<Timer>();
  private lastId = 0;
  private lastSetAt = 0;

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
    if (this.clock.now() - this.lastSetAt > SILENCE_MS) this.timers.clear();
    const total = { pending: this.arrivals.size, running: 0, background: this.backgroundArrivals };
    for (const { scheduler } of this.timers) addLoad(total, scheduler.load());
    return total;
  }

  /** A wait with no job shows which timers were dropped too, even while every call is refused. */
  nextTurn(then: (wait: YieldMethod) => void): void {
    const id = ++this.lastId;
    this.clock.nextTurn((wait) => {
      this.onFired(id);
      then(wait);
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

  private setTimer(scheduler: Scheduler, then: (wait: YieldMethod) => void): void {
    this.nextTurn(then);
    this.timers.add({ scheduler, id: this.lastId, dueBy: this.lastId });
    this.lastSetAt = this.clock.now();
  }

  private onFired(id: number): void {
    for (const timer of this.timers) {
      // workerd arms a request's timers one at a time, so a later one may only start to wait now.
      if (timer.id > id) timer.dueBy = this.lastId;
      else if (timer.id === id || timer.dueBy < id) this.timers.delete(timer);
    }
  }
}
