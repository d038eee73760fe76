import type { Clock } from "../../host/event-loop.js";
import type { KernelChoice } from "../../kernel/select.js";
import { messageOf } from "../../support/refusal.js";
import { backgroundLanes, type Job, type Load } from "../job.js";
import { buffersOf, takeState } from "./moving.js";
import type { Moved, Order, Reply } from "./protocol.js";
import type { KernelReport } from "./report.js";
import type { Thread, Threads } from "./threads.js";

/** A thread that has not reported in by then is late. No job has waited for it. */
const LATE_MS = 1000;
/** A late thread is given up after so many more. */
const SECONDS_OF_GRACE = 4;

/** What a handle tells its pool. */
export interface Events {
  /** It has reported in, or has room for another job. */
  onRoom(): void;
  onReturned(jobs: Job[]): void;
  onIdle(worker: WorkerHandle): void;
  onLost(worker: WorkerHandle, reason: string): void;
}

/** The pool's side of one thread. */
export class WorkerHandle {
  /** Missing until the thread has reported in. */
  kernel: KernelReport | undefined;
  delivered = 0;
  private readonly foreground: Job[] = [];
  private readonly background: Job[] = [];
  private readonly unsent: Job[] = [];
  private readonly thread: Thread;
  private readonly startedAt: number;
  private cancelWait: (() => void) | undefined;
  private choice: KernelChoice | undefined;
  /** Whether a recall could give anything new: the jobs have changed since the last. */
  private mayRecall = false;

  /** Throws where a thread cannot start. */
  constructor(
    private readonly threads: Threads,
    private readonly clock: Clock,
    private readonly events: Events,
    private readonly idleMs: number,
  ) {
    this.startedAt = clock.now();
    const onReply = (reply: Reply): void => this.receive(reply);
    const onEnd = (cause: unknown): void =>
      events.onLost(this, `a thread died: ${messageOf(cause)}`);
    this.thread = threads.start(onReply, onEnd);
  }

  get lanes(): number {
    return this.kernel?.lanes ?? 0;
  }

  get pending(): number {
    return this.foreground.length + this.background.length;
  }

  jobsOf(background: boolean): Job[] {
    return background ? this.background : this.foreground;
  }

  /** Negative when jobs wait on the thread. Background jobs are in no other job's way. */
  freeLanes(background: boolean): number {
    return this.lanes - (background ? this.pending : this.foreground.length);
  }

  /** The iterations of the jobs that a job of this priority shares the lanes with. */
  work(background: boolean): number {
    return iterationsOf(this.foreground) + (background ? iterationsOf(this.background) : 0);
  }

  load(): Load {
    const background = this.background.length;
    const others = Math.min(this.foreground.length, this.lanes);
    const running = others + Math.min(background, backgroundLanes(this.lanes, others));
    return { pending: this.pending, running, background };
  }

  /** Only a late thread gets a timer, since Deno fails a test that leaves one. */
  watchIfLate(): void {
    const isLate = !this.kernel && this.clock.now() - this.startedAt > LATE_MS;
    if (isLate && !this.cancelWait) this.awaitReport(SECONDS_OF_GRACE);
  }

  use(kernel: KernelChoice): void {
    if (kernel !== this.choice) this.thread.post({ type: "use", kernel, idleMs: this.idleMs });
    this.choice = kernel;
  }

  /** The job leaves with the next `send`. */
  take(job: Job): void {
    this.unsent.push(job);
    this.jobsOf(job.background).push(job);
    this.mayRecall = true;
    if (this.pending === 1) this.thread.hold(true);
  }

  send(): void {
    if (this.unsent.length === 0) return;
    const orders = this.unsent.splice(0).map((job) => this.orderFor(job));
    const keys = orders.map(({ key }) => key.buffer);
    this.thread.post({ type: "add", orders }, [...keys, ...buffersOf(orders)]);
  }

  cancel(job: Job): void {
    if (!this.jobsOf(job.background).includes(job)) return;
    this.thread.post({ type: "cancel", id: job.id });
    this.release(job);
  }

  /** Asks for the jobs that wait on the thread. */
  recall(): void {
    if (!this.mayRecall) return;
    this.mayRecall = false;
    this.thread.post({ type: "recall" });
  }

  /** Ends the thread, and returns the jobs that it still had. */
  stop(): Job[] {
    const jobs = [...this.foreground, ...this.background];
    for (const job of jobs) this.forget(job);
    this.cancelWait?.();
    this.thread.stop();
    return jobs;
  }

  /** Each second has a timer of its own, so a blocked loop or a frozen process counts as just one. */
  private awaitReport(seconds: number): void {
    if (seconds === 0) this.events.onLost(this, "a thread started, but never reported in");
    else this.cancelWait = this.threads.after(1000, () => this.awaitReport(seconds - 1));
  }

  private orderFor(job: Job): Order {
    if (job.onStart) job.sentAt = this.clock.now();
    return {
      id: job.id,
      begun: takeState(job),
      iterations: job.iterations,
      salt: job.salt,
      key: job.key.slice(), // The original stays until the digest is in, in case of a death.
      background: job.background,
      wantsStart: job.onStart !== undefined,
      wantsProgress: job.onProgress !== undefined,
    };
  }

  private receive(reply: Reply): void {
    if (reply.type === "ready") {
      this.cancelWait?.();
      this.kernel = reply.kernel;
      this.events.onRoom();
    } else if (reply.type === "idle") {
      // A job may have been on its way while the thread said this.
      if (this.pending === 0) this.events.onIdle(this);
    } else if (reply.type === "returned") {
      this.handBack(reply.jobs);
    } else if (reply.type === "started") {
      this.tellStart(reply.id, reply.waitedMs);
    } else if (reply.type === "progress") {
      this.jobOf(reply.id)?.onProgress?.(reply.fraction);
    } else if (reply.type === "digest") {
      this.deliver(reply.id, reply.digest);
    }
  }

  /** Finds nothing for a job that was cancelled, or moved when this thread was given up. */
  private jobOf(id: number): Job | undefined {
    const hasId = (job: Job): boolean => job.id === id;
    return this.foreground.find(hasId) ?? this.background.find(hasId);
  }

  private deliver(id: number, digest: Uint8Array): void {
    const job = this.jobOf(id);
    if (!job) return;
    this.delivered++;
    this.release(job);
    job.onDigest(digest);
  }

  private tellStart(id: number, waitedMs: number): void {
    const job = this.jobOf(id);
    job?.onStart?.(job.sentAt! + waitedMs);
  }

  private handBack(moved: Moved[]): void {
    const returned: Job[] = [];
    for (const { id, begun } of moved) {
      const job = this.jobOf(id);
      if (job) {
        job.begun = begun;
        this.forget(job);
        returned.push(job);
      } else {
        begun?.state.fill(0);
      }
    }
    if (returned.length > 0) this.events.onReturned(returned);
  }

  private release(job: Job): void {
    this.forget(job);
    this.events.onRoom();
  }

  private forget(job: Job): void {
    const jobs = this.jobsOf(job.background);
    jobs.splice(jobs.indexOf(job), 1);
    this.mayRecall = true;
    if (this.pending === 0) this.thread.hold(false);
  }
}

function iterationsOf(jobs: Job[]): number {
  return jobs.reduce((sum, job) => sum + job.iterations, 0);
}
