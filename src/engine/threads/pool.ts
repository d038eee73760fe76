import type { Clock } from "../../host/event-loop.js";
import { messageOf } from "../../support/refusal.js";
import type { ThreadPool } from "../engine.js";
import { addLoad, type Job, type Load } from "../job.js";
import type { Scheduler } from "../scheduler.js";
import type { Configured } from "../settings.js";
import type { Status } from "../status.js";
import { Backlog } from "./backlog.js";
import { surrender } from "./moving.js";
import { IDLE_MS } from "./protocol.js";
import { withThreads, type ThreadsReport } from "./report.js";
import { ThreadLimit } from "./thread-limit.js";
import type { Bound, Threads } from "./threads.js";
import { WorkerHandle, type Events } from "./worker-handle.js";

/** Below cost 12, a one-off hash is over before a thread would be of use. */
const WORTH_A_START = 2 ** 12;
/** A thread that has not reported in by then is given up. No job has waited for it. */
const REPORT_MS = 5000;
/** A thread that delivers this many shows that earlier failures are over. */
const DIGESTS_TO_PROVE_HEALTH = 64;
/**
 * For this long after a thread is started, the calling thread computes only in brief slices. Node
 * accepts one connection in each turn of the event loop, so the last of a burst of new clients
 * would wait for as many whole slices as there are clients.
 */
const START_MS = 500;

/** Spreads jobs over the threads that have reported in. While there are none, `local` has them. */
export class Pool implements ThreadPool {
  private workers: WorkerHandle[] = [];
  private readonly backlog = new Backlog();
  private readonly threadLimit: ThreadLimit;
  private isDispatchPlanned = false;
  private hasStartedThisTurn = false;
  private deaths = 0;
  private lastCallAt = -Infinity;
  /** Whether the jobs so far are one short call, with none in the seconds before it. */
  private isOneOff = false;

  private readonly events: Events = {
    onRoom: () => this.planDispatch(),
    onReturned: (jobs) => this.requeue(jobs),
    onIdle: (worker) => this.retire(worker),
    onEnd: (worker, cause) => this.giveUp(worker, `a thread died: ${messageOf(cause)}`),
  };

  constructor(
    private readonly threads: Threads,
    private readonly local: Scheduler,
    private readonly clock: Clock,
    private readonly settings: Readonly<Configured>,
  ) {
    this.threadLimit = new ThreadLimit(threads, clock, settings);
  }

  add(job: Job): void {
    const time = this.clock.now();
    const isAlone = this.workers.length === 0 && time - this.lastCallAt > IDLE_MS;
    this.isOneOff = isAlone && job.iterations < WORTH_A_START;
    this.lastCallAt = time;
    this.threadLimit.workSeen += job.iterations;
    this.requeue([job]);
  }

  cancel(job: Job): void {
    this.backlog.remove(job);
    this.local.cancel(job);
    for (const worker of this.workers) worker.cancel(job);
  }

  load(): Load {
    const total = this.local.load();
    addLoad(total, this.backlog.load());
    for (const worker of this.workers) addLoad(total, worker.load());
    return total;
  }

  status(own: Status): Status {
    return withThreads(own, this.report());
  }

  report(): ThreadsReport {
    this.giveUpSilent();
    const { count, reason } = this.limit();
    const kernels = this.workers.filter(hasReported).map((worker) => worker.kernel!);
    const isFailing = count > 0 && (this.threadLimit.isPaused || kernels.length === 0);
    const failure = isFailing ? this.threadLimit.lastFailure : undefined;
    return {
      alive: this.workers.length,
      kernels,
      limit: count,
      deaths: this.deaths,
      fallback: failure ?? reason,
    };
  }

  applySettings(hasSetThreads: boolean): void {
    if (hasSetThreads) this.threadLimit.forgetFailures();
    if (this.workers.length + this.load().pending > 0) this.dispatch();
  }

  private limit(): Bound {
    return this.threadLimit.current(this.workers.length > 0);
  }

  private requeue(jobs: Job[]): void {
    for (const job of jobs) this.backlog.add(job);
    this.planDispatch();
  }

  /** Waits for the caller's code to finish, so that a burst is told from a lone call. */
  private planDispatch(): void {
    if (this.isDispatchPlanned) return;
    this.isDispatchPlanned = true;
    void Promise.resolve().then(() => {
      this.isDispatchPlanned = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    const limit = this.isOneOff ? 0 : this.limit().count;
    this.giveUpSilent();
    this.shrinkTo(limit);
    this.growTo(Math.min(limit, this.load().pending));
    for (const worker of this.workers) worker.use(this.settings.kernel ?? "auto");

    const usable = this.workers.slice(0, limit).filter(hasReported);
    if (usable.length === 0) {
      for (const job of this.backlog.takeAll()) this.local.add(job);
      return;
    }
    for (const job of surrender(this.local, 0)) this.backlog.add(job);
    this.backlog.spread(usable, this.workers);
  }

  /** Threads over the limit finish what they have, and get no more. */
  private shrinkTo(limit: number): void {
    for (const worker of this.workers.slice(limit)) {
      if (worker.jobs.length === 0) this.remove(worker);
    }
  }

  /** Starting a thread holds the caller for a few milliseconds, so one starts in each turn. */
  private growTo(count: number): void {
    if (this.workers.length >= count || this.hasStartedThisTurn || this.threadLimit.isPaused)
      return;
    try {
      this.workers.push(new WorkerHandle(this.threads, this.clock, this.events));
    } catch (error) {
      this.threadLimit.fail(`a thread could not start: ${messageOf(error)}`);
      return;
    }
    this.local.briefUntil = this.clock.now() + START_MS;
    this.hasStartedThisTurn = true;
    this.clock.nextTurn(() => {
      this.hasStartedThisTurn = false;
      this.dispatch();
    });
  }

  private giveUpSilent(): void {
    for (const worker of this.workers) {
      const isLate = !hasReported(worker) && this.clock.now() - worker.startedAt > REPORT_MS;
      if (isLate) this.giveUp(worker, "a thread started, but never reported in");
    }
  }

  private giveUp(worker: WorkerHandle, reason: string): void {
    if (!this.workers.includes(worker)) return; // We ended it, or have already heard.
    this.deaths++;
    if (worker.delivered >= DIGESTS_TO_PROVE_HEALTH) this.threadLimit.forgetFailures();
    this.threadLimit.fail(reason);
    this.requeue(this.remove(worker));
  }

  private retire(worker: WorkerHandle): void {
    if (!this.workers.includes(worker)) return;
    this.remove(worker);
    if (!this.threadLimit.isPaused) this.threadLimit.forgetFailures();
  }

  private remove(worker: WorkerHandle): Job[] {
    this.workers = this.workers.filter((other) => other !== worker);
    return worker.stop();
  }
}

function hasReported(worker: WorkerHandle): boolean {
  return worker.kernel !== undefined;
}
