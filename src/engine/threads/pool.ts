import type { Clock } from "../../host/event-loop.js";
import { messageOf } from "../../support/error.js";
import type { ThreadPool } from "../engine.js";
import { addLoad, type Job, type Load } from "../job.js";
import type { Configured } from "../options.js";
import type { Queue } from "../queue.js";
import type { Scheduler } from "../scheduler.js";
import type { Status } from "../status.js";
import type { Threads } from "./protocol.js";
import { ThreadLimit } from "./thread-limit.js";
import { WorkerHandle, type Events } from "./worker-handle.js";

/** A thread that delivers this many digests shows that earlier failures are over. */
const HEALTHY_AFTER_DIGESTS = 64;

/**
 * Jobs wait in the queues of `local`, the calling thread's scheduler. The threads that are ready
 * take them from there. While there are none, `local` computes them itself.
 */
export class Pool implements ThreadPool {
  private workers: WorkerHandle[] = [];
  private readonly threadLimit: ThreadLimit;
  private isDispatchPlanned = false;
  private hasStartedThisTurn = false;
  private deaths = 0;
  /** The count of all hashes of the process, sync ones included. */
  private hashes = 0;

  private readonly events: Events = {
    onAvailable: () => this.planDispatch(),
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
    this.threadLimit.measure(this.workers.length);
    const { count, reason } = this.threadLimit.current();
    const kernels = this.workers.filter(isReady).map((worker) => worker.kernel!);
    const isFailing = count > 0 && (this.threadLimit.isPaused || kernels.length === 0);
    const lastFailure = isFailing ? this.threadLimit.lastFailure : undefined;
    // A report may predate the last `configure`, so only a thread that lacks WebAssembly counts.
    const fellBack = own.kernel === "wasm" && kernels.find(({ fallback }) => fallback);
    return {
      ...own,
      kernel: fellBack ? "js" : own.kernel,
      kernelFallback: fellBack ? `in a thread, ${fellBack.fallback}` : own.kernelFallback,
      kernelForms: kernels.length > 0 ? kernels.map(({ form }) => form) : own.kernelForms,
      threads: this.workers.length,
      threadKernels: kernels.map(({ name }) => name),
      maxThreads: count,
      threadFallback: lastFailure ?? reason ?? null,
      lanes: kernels.reduce((sum, { lanes }) => sum + lanes, 0) || own.lanes,
      threadDeaths: this.deaths,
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

    const usable = this.workers.slice(0, limit).filter(isReady);
    if (usable.length === 0) {
      this.local.resume();
    } else {
      this.local.pause();
      distribute(this.local, usable, this.workers);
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
    if (!this.workers.includes(worker)) return; // The thread was stopped, or already given up.
    this.deaths++;
    if (worker.delivered >= HEALTHY_AFTER_DIGESTS) this.threadLimit.forgetFailures();
    this.threadLimit.fail(reason);
    this.requeue(this.remove(worker));
  }

  /** The last thread stays, so that a quiet server's next login need not start one. */
  private retire(worker: WorkerHandle): void {
    if (!this.workers.includes(worker)) return;
    const isLast = this.workers.filter(isReady).length === 1;
    // A sandbox's thread would outlive its test file.
    if (!isLast || this.threadLimit.isSandboxed) this.remove(worker);
    if (!this.threadLimit.isPaused) this.threadLimit.forgetFailures();
  }

  private remove(worker: WorkerHandle): Job[] {
    this.workers = this.workers.filter((other) => other !== worker);
    return worker.stop();
  }
}

function isReady(worker: WorkerHandle): boolean {
  return worker.kernel !== undefined;
}

/** Gives `local`'s jobs to the `usable` threads, and recalls any that wait while a lane is free. */
function distribute(local: Scheduler, usable: WorkerHandle[], all: WorkerHandle[]): void {
  for (const background of [false, true]) {
    const { queue } = local.jobsOf(background);
    let hasAssigned = true;
    while (hasAssigned && queue.size > 0) hasAssigned = assignOne(queue, usable, background);
    for (const worker of usable) worker.send();

    if (!usable.some((worker) => worker.freeLanes(background) > 0)) continue;
    for (const worker of all) {
      if (worker.freeLanes(background) < 0) worker.recall();
    }
  }
}

function assignOne(queue: Queue, usable: WorkerHandle[], background: boolean): boolean {
  let best: WorkerHandle | undefined;
  for (const worker of usable) {
    if (best && !isBetter(worker, best, background)) continue;
    if (queue.peek(worker.jobsOf(background), slotsOn(worker))) best = worker;
  }
  if (!best) return false;
  best.take(queue.take(best.jobsOf(background), slotsOn(best))!);
  return true;
}

/** A second set of jobs waits on each thread, so its lanes stay full while the caller is busy. */
function slotsOn(worker: WorkerHandle): number {
  return 2 * worker.lanes;
}

/** A free lane comes first, and then the thread with least to do. */
function isBetter(a: WorkerHandle, b: WorkerHandle, background: boolean): boolean {
  const hasLane = a.freeLanes(background) > 0;
  if (hasLane !== b.freeLanes(background) > 0) return hasLane;
  const moreWork = a.work(background) - b.work(background) || a.work(true) - b.work(true);
  return moreWork < 0;
}
