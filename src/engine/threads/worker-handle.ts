import type { Clock } from "../../host/event-loop.js";
import type { KernelChoice } from "../../kernel/select.js";
import { messageOf } from "../../support/error.js";
import { backgroundLanes, type Job, type Load } from "../job.js";
import { buffersOf, copyOfKey, takeState } from "./protocol.js";
import type { JobMessage, KernelReport, MovedJob, Reply, Thread, Threads } from "./protocol.js";

/** A thread that is not ready after this long is late. No job waits for it. */
const LATE_MS = 1000;
/** A late thread is given up after this many more seconds. */
const SECONDS_OF_GRACE = 4;

/** The events of a thread that its pool handles. */
export interface Events {
  /** The thread has become ready, or has room for another job. */
  onAvailable(): void;
  onReturned(jobs: Job[]): void;
  onIdle(worker: WorkerHandle): void;
  onLost(worker: WorkerHandle, reason: string): void;
}

/** The pool's side of one thread. */
export class WorkerHandle {
  /** The kernel is unknown until the thread is ready. */
  kernel: KernelReport | undefined;
  delivered = 0;
  private readonly foreground: Job[] = [];
  private readonly background: Job[] = [];
  private readonly unsent: Job[] = [];
  private readonly thread: Thread;
  private readonly startedAt: number;
  private cancelWait: (() => void) | undefined;
  private choice: KernelChoice | undefined;
  /** Whether the thread's jobs have changed since the last recall. */
  private mayRecall = false;

  /** The constructor throws where a thread cannot start. */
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

  /** The count is negative when jobs wait on the thread. Background jobs block no other job. */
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
    if (isLate && !this.cancelWait) this.awaitReady(SECONDS_OF_GRACE);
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
    if (this.pending === 1) this.thread.keepAlive(true);
  }

  send(): void {
    if (this.unsent.length === 0) return;
    const jobs = this.unsent.splice(0).map((job) => this.messageFor(job));
    const keys = jobs.map(({ key }) => key.buffer);
    this.thread.post({ type: "add", jobs }, [...keys, ...buffersOf(jobs)]);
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
  private awaitReady(seconds: number): void {
    if (seconds === 0) this.events.onLost(this, "a thread started, but never became ready");
    else this.cancelWait = this.threads.after(1000, () => this.awaitReady(seconds - 1));
  }

  private messageFor(job: Job): JobMessage {
    if (job.onStart) job.sentAt = this.clock.now();
    return {
      id: job.id,
      checkpoint: takeState(job),
      iterations: job.iterations,
      salt: job.salt,
      key: copyOfKey(job),
      background: job.background,
      reportsStart: job.onStart !== undefined,
      reportsProgress: job.onProgress !== undefined,
    };
  }

  private receive(reply: Reply): void {
    if (reply.type === "ready") {
      this.cancelWait?.();
      this.kernel = reply.kernel;
      this.events.onAvailable();
    } else if (reply.type === "idle") {
      // A job may have been on its way while the thread said this.
      if (this.pending === 0) this.events.onIdle(this);
    } else if (reply.type === "returned") {
      this.returnJobs(reply.jobs);
    } else if (reply.type === "started") {
      const job = this.jobOf(reply.id);
      job?.onStart?.(job.sentAt! + reply.waitedMs);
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

  private returnJobs(moved: MovedJob[]): void {
    const returned: Job[] = [];
    for (const { id, checkpoint } of moved) {
      const job = this.jobOf(id);
      if (job) {
        job.checkpoint = checkpoint;
        this.forget(job);
        returned.push(job);
      } else {
        checkpoint?.state.fill(0);
      }
    }
    if (returned.length > 0) this.events.onReturned(returned);
  }

  private release(job: Job): void {
    this.forget(job);
    this.events.onAvailable();
  }

  private forget(job: Job): void {
    const jobs = this.jobsOf(job.background);
    jobs.splice(jobs.indexOf(job), 1);
    this.mayRecall = true;
    if (this.pending === 0) this.thread.keepAlive(false);
  }
}

function iterationsOf(jobs: Job[]): number {
  return jobs.reduce((sum, job) => sum + job.iterations, 0);
}
