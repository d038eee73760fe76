import type { Thread, Threads } from "../../host/host.js";
import type { KernelChoice } from "../../kernel/select.js";
import type { Job } from "../job.js";
import type { KernelReport } from "../status.js";
import type { Reply, Request } from "./protocol.js";

/** What a member tells its pool. */
export interface Events {
  /** It has reported in, or has room for another job. */
  onRoom(): void;
  onReturned(jobs: Job[]): void;
  onIdle(member: Member): void;
  onEnd(member: Member, cause: unknown): void;
}

/** The pool's side of one thread. */
export class Member {
  /** Missing until the thread has reported in. */
  kernel: KernelReport | undefined;
  jobs: Job[] = [];
  delivered = 0;
  private readonly thread: Thread<Request>;
  private choice: KernelChoice | undefined;
  /** Whether a recall could give anything new: the jobs have changed since the last. */
  private mayRecall = false;

  /** Throws where a thread cannot start. */
  constructor(
    threads: Threads,
    program: string,
    readonly startedAt: number,
    private readonly events: Events,
  ) {
    const onReply = (reply: Reply): void => this.receive(reply);
    const onEnd = (cause: unknown): void => events.onEnd(this, cause);
    this.thread = threads.start(program, onReply, onEnd);
  }

  /** Negative when jobs wait on the thread. */
  get freeLanes(): number {
    return (this.kernel?.lanes ?? 0) - this.jobs.length;
  }

  get running(): number {
    return Math.min(this.jobs.length, this.kernel?.lanes ?? 0);
  }

  get work(): number {
    return this.jobs.reduce((sum, job) => sum + job.iterations, 0);
  }

  use(kernel: KernelChoice): void {
    if (kernel !== this.choice) this.thread.post({ type: "use", kernel });
    this.choice = kernel;
  }

  send(job: Job): void {
    const { id, iterations, salt } = job;
    const key = job.key.slice(); // The original stays until the digest is in, in case of a death.
    const wantsProgress = job.onProgress !== undefined;
    this.setJobs([...this.jobs, job]);
    this.thread.post({ type: "add", id, iterations, salt, key, wantsProgress }, key.buffer);
  }

  cancel(job: Job): void {
    if (!this.jobs.includes(job)) return;
    this.thread.post({ type: "cancel", id: job.id });
    this.release(job);
  }

  /** Asks for the jobs that wait on the thread, if there are any. */
  recall(): void {
    if (this.freeLanes >= 0 || !this.mayRecall) return;
    this.mayRecall = false;
    this.thread.post({ type: "recall" });
  }

  /** Ends the thread, and returns the jobs that it still had. */
  stop(): Job[] {
    const { jobs } = this;
    this.setJobs([]);
    this.thread.stop();
    return jobs;
  }

  private receive(reply: Reply): void {
    if (reply.type === "ready") {
      this.kernel = reply.kernel;
      this.events.onRoom();
    } else if (reply.type === "idle") {
      // A job may have been on its way while the thread said this.
      if (this.jobs.length === 0) this.events.onIdle(this);
    } else if (reply.type === "returned") {
      this.handBack(reply.ids);
    } else if (reply.type === "progress") {
      this.jobOf(reply.id)?.onProgress?.(reply.fraction);
    } else if (reply.type === "digest") {
      this.deliver(reply.id, reply.digest);
    }
  }

  /** Finds nothing for a job that was cancelled, or moved when this thread was given up. */
  private jobOf(id: number): Job | undefined {
    return this.jobs.find((job) => job.id === id);
  }

  private deliver(id: number, digest: Uint8Array): void {
    const job = this.jobOf(id);
    if (!job) return;
    this.delivered++;
    this.release(job);
    job.onDigest(digest);
  }

  private handBack(ids: number[]): void {
    const returned = this.jobs.filter((job) => ids.includes(job.id));
    if (returned.length === 0) return;
    this.setJobs(this.jobs.filter((job) => !returned.includes(job)));
    this.events.onReturned(returned);
  }

  private release(job: Job): void {
    this.setJobs(this.jobs.filter((other) => other !== job));
    this.events.onRoom();
  }

  private setJobs(jobs: Job[]): void {
    const isBusy = jobs.length > 0;
    const wasBusy = this.jobs.length > 0;
    if (isBusy !== wasBusy) this.thread.hold(isBusy);
    this.jobs = jobs;
    this.mayRecall = true;
  }
}
