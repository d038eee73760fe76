import type { Clock } from "../../host/event-loop.js";
import { messageOf } from "../../support/refusal.js";
import type { ThreadPool } from "../engine.js";
import { addLoad, type Job, type Load } from "../job.js";
import type { Scheduler } from "../scheduler.js";
import type { Configured } from "../settings.js";
import type { Status } from "../status.js";
import { withThreads, type ThreadsReport } from "./report.js";
import { spread } from "./spread.js";
import { ThreadLimit } from "./thread-limit.js";
import type { Threads } from "./threads.js";
import { WorkerHandle, type Events } from "./worker-handle.js";

/** A thread that delivers this many shows that earlier failures are over. */
const DIGESTS_TO_PROVE_HEALTH = 64;

/**
 * Jobs wait in the queues of `local`, the calling thread's scheduler. The threads that have reported
 * in take them from there. While there are none, `local` computes them itself.
 */
export class Pool implements ThreadPool {
  private workers: WorkerHandle[] = [];
  private readonly threadLimit: ThreadLimit;
  private isDispatchPlanned = false;
  private hasStartedThisTurn = false;
  private deaths = 0;
  /** Those of the whole process, sync ones included. */
  private hashes = 0;

  private readonly events: Events = {
    onRoom: () => this.planDispatch(),
    onReturned: (jobs) => this.requeue(jobs),
    onIdle: (worker) => this.retire(worker),
    onLost: (worker, reason) => this.giveUp(worker, reason),
  };

  constructor(
    private readonly threads: Threads,
    private readonly local: Scheduler,
    private readonly clock: Clock,
    private readonly settings: Readonly<Configured>,
  ) {
    this.threadLimit = new ThreadLimit(threads, settings, () => this.planDispatch());
  }

  add(job: Job): void {
    this.countHash();
    this.threadLimit.workSeen += job.iterations;
    this.requeue([job]);
  }

  countHash(): void {
    this.hashes++;
  }

  cancel(job: Job): void {
    this.local.cancel(job);
    for (const worker of this.workers) worker.cancel(job);
  }

  load(): Load {
    const total = this.local.load();
    for (const worker of this.workers) addLoad(total, worker.load());
    return total;
  }

  status(own: Status): Status {
    return withThreads(own, this.report());
  }

  report(): ThreadsReport {
    this.threadLimit.measure(this.workers.length);
    const { count, reason } = this.threadLimit.current();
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
    this.shrinkTo(this.threadLimit.current().count);
    this.planDispatch();
  }

  private requeue(jobs: Job[]): void {
    for (const job of jobs) this.local.add(job);
    this.planDispatch();
  }

  /** Waits for the caller's code to finish, so that a burst travels together. */
  private planDispatch(): void {
    if (this.isDispatchPlanned) return;
    this.isDispatchPlanned = true;
    this.clock.detached(() => {
      this.isDispatchPlanned = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    // A script that hashes once would only be slowed by a thread's start.
    const wanted = this.hashes > 1 ? this.load().pending : 0;
    if (wanted > this.workers.length) this.threadLimit.measure(this.workers.length);
    const limit = this.threadLimit.current().count;
    this.shrinkTo(limit);
    this.growTo(Math.min(limit, wanted));
    for (const worker of this.workers) {
      worker.use(this.settings.kernel ?? "auto");
      worker.watchIfLate();
    }

    const usable = this.workers.slice(0, limit).filter(hasReported);
    if (usable.length === 0) {
      this.local.resume();
    } else {
      this.local.standBy();
      spread(this.local, usable, this.workers);
    }
  }

  /** Threads over the limit finish what they have, and get no more. */
  private shrinkTo(limit: number): void {
    for (const worker of this.workers.slice(limit)) {
      if (worker.pending === 0) this.remove(worker);
    }
  }

  /** Starting a thread holds the caller for a few milliseconds, so one starts in each turn. */
  private growTo(count: number): void {
    const mustWait = this.hasStartedThisTurn || this.threadLimit.isPaused;
    if (this.workers.length >= count || mustWait) return;
    const { idleMs } = this.threadLimit;
    try {
      this.workers.push(new WorkerHandle(this.threads, this.clock, this.events, idleMs));
    } catch (error) {
      this.threadLimit.fail(`a thread could not start: ${messageOf(error)}`);
      return;
    }
    this.hasStartedThisTurn = true;
    this.clock.nextTurn(() => {
      this.hasStartedThisTurn = false;
      this.dispatch();
    });
  }

  private giveUp(worker: WorkerHandle, reason: string): void {
    if (!this.workers.includes(worker)) return; // We ended it, or have already heard.
    this.deaths++;
    if (worker.delivered >= DIGESTS_TO_PROVE_HEALTH) this.threadLimit.forgetFailures();
    this.threadLimit.fail(reason);
    this.requeue(this.remove(worker));
  }

  /** The last thread stays, so that a quiet server's next login need not start one. */
  private retire(worker: WorkerHandle): void {
    if (!this.workers.includes(worker)) return;
    const isLast = this.workers.filter(hasReported).length === 1;
    // A sandbox's thread would outlive its test file.
    if (!isLast || this.threadLimit.isSandboxed) this.remove(worker);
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
