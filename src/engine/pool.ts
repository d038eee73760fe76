import { messageOf } from "../errors.js";
import { LANES } from "../kernel/wasm-layout.js";
import { nextTurn, now } from "../platform/event-loop.js";
import type { Thread, Threads } from "../platform/threads.js";
import type { Job, Runner } from "./job.js";
import { IDLE_MS, type Reply, type Request } from "./protocol.js";
import { Queue } from "./queue.js";
import type { Settings } from "./settings.js";

/** Node before 22.12 counts the host's cores and not a container's share, so the default is capped. */
const DEFAULT_THREAD_CAP = 8;
/** A second set of jobs waits on each thread, so its lanes stay full while the caller is busy. */
const JOBS_PER_THREAD = 2 * LANES;
/** Below cost 12, a thread's start-up would make a one-off hash slower than bcryptjs's. */
const WORTH_A_START = 2 ** 12;
/** After this many deaths no more threads start. A thread that delivers enough clears the count. */
const DEATH_LIMIT = 8;
const DIGESTS_TO_PROVE_HEALTH = 64;

interface Member {
  thread: Thread<Request>;
  jobs: Job[];
  delivered: number;
}

/** Spreads jobs over threads, and gives them to `local` when there can be none. */
export class Pool implements Runner {
  /** Why no more threads are started. */
  fallback: string | undefined;
  private members: Member[] = [];
  private readonly queue = new Queue();
  private dispatchPlanned = false;
  private startedThisTurn = false;
  private lastDispatch = -Infinity;
  private deaths = 0;
  private cores: number | undefined;

  constructor(
    private readonly threads: Threads<Request, Reply>,
    private readonly local: Runner,
    private readonly settings: Readonly<Settings>,
    /** The limit while `settings.threads` is `"auto"`, if not the cores. */
    private readonly defaultLimit?: number,
  ) {}

  get size(): number {
    return this.members.length;
  }

  get limit(): number {
    if (this.settings.threads !== "auto") return this.settings.threads;
    return this.defaultLimit ?? Math.min((this.cores ??= this.threads.cores()), DEFAULT_THREAD_CAP);
  }

  get running(): number {
    const lanes = this.settings.kernel === "js" ? 1 : LANES;
    return this.members.reduce((sum, { jobs }) => sum + Math.min(jobs.length, lanes), 0);
  }

  add(job: Job): void {
    this.queue.add(job);
    this.planDispatch();
  }

  cancel(job: Job): void {
    this.queue.remove(job);
    const member = this.members.find(({ jobs }) => jobs.includes(job));
    if (!member) return;
    member.thread.post({ type: "cancel", id: job.id });
    this.release(member, job);
  }

  /** Applies a new thread setting, and gives threads that failed another chance. */
  reset(): void {
    this.fallback = undefined;
    this.deaths = 0;
    this.dispatch();
  }

  /** Waits for the caller's code to finish, so that a burst is told from a lone call. */
  private planDispatch(): void {
    if (this.dispatchPlanned) return;
    this.dispatchPlanned = true;
    void Promise.resolve().then(() => {
      this.dispatchPlanned = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    // Threads over the limit finish what they have, and get no more.
    for (const member of this.members.slice(this.limit)) {
      if (member.jobs.length === 0) this.remove(member);
    }
    if (this.queue.size === 0) return;

    const oneOff = this.size === 0 && this.queue.size === 1 && now() - this.lastDispatch > IDLE_MS;
    this.lastDispatch = now();
    if (oneOff) {
      const job = this.queue.take([], 1)!;
      if (job.iterations < WORTH_A_START) return this.local.add(job);
      this.queue.add(job);
    }
    while (this.queue.size > 0 && this.placeOne());
  }

  /** An idle thread first, then a new one, then the lanes of the one with least to do. */
  private placeOne(): boolean {
    const usable = this.members.slice(0, this.limit);
    const canGrow = usable.length < this.limit && !this.fallback;
    if (canGrow && usable.every(({ jobs }) => jobs.length > 0)) return this.startThread();

    if (usable.length === 0) {
      this.local.add(this.queue.take([], 1)!);
      return true;
    }
    const work = ({ jobs }: Member): number => jobs.reduce((sum, job) => sum + job.iterations, 0);
    for (const member of usable.sort((a, b) => work(a) - work(b))) {
      const job = this.queue.take(member.jobs, JOBS_PER_THREAD);
      if (!job) continue;
      this.send(member, job);
      return true;
    }
    return false;
  }

  /** Starting one holds the caller for a few milliseconds, so only one starts in each turn. */
  private startThread(): boolean {
    if (this.startedThisTurn) return false;
    try {
      const member: Member = {
        jobs: [],
        delivered: 0,
        thread: this.threads.start(
          (reply) => this.receive(member, reply),
          (cause) => this.recover(member, cause),
        ),
      };
      this.members.push(member);
    } catch (error) {
      this.fallback = `a thread could not start: ${messageOf(error)}`;
      return true;
    }
    this.startedThisTurn = true;
    nextTurn(() => {
      this.startedThisTurn = false;
      this.dispatch();
    });
    return true;
  }

  private send(member: Member, job: Job): void {
    const { id, iterations, salt } = job;
    const { kernel } = this.settings;
    const key = job.key.slice(); // The original stays until the digest is in, in case of a death.
    if (member.jobs.push(job) === 1) member.thread.hold(true);
    member.thread.post(
      { type: "add", id, iterations, salt, key, kernel, wantsProgress: !!job.onProgress },
      key.buffer,
    );
  }

  private receive(member: Member, reply: Reply): void {
    if (reply.type === "idle") {
      // A job may have been on its way while the thread said this.
      if (member.jobs.length === 0) this.remove(member);
      return;
    }
    const job = member.jobs.find(({ id }) => id === reply.id);
    if (!job) return; // Cancelled, or moved when this thread was given up.
    if (reply.type === "progress") return job.onProgress?.(reply.fraction);

    if (++member.delivered === DIGESTS_TO_PROVE_HEALTH) this.deaths = 0;
    this.release(member, job);
    job.onDigest(reply.digest);
  }

  private release(member: Member, job: Job): void {
    member.jobs.splice(member.jobs.indexOf(job), 1);
    if (member.jobs.length === 0) member.thread.hold(false);
    this.planDispatch();
  }

  private recover(member: Member, cause: unknown): void {
    if (!this.members.includes(member)) return; // We ended it, or have already heard.
    this.remove(member);
    if (++this.deaths >= DEATH_LIMIT) this.fallback = `threads keep dying: ${messageOf(cause)}`;
    for (const job of member.jobs.splice(0).reverse()) this.add(job);
  }

  private remove(member: Member): void {
    this.members = this.members.filter((other) => other !== member);
    member.thread.stop();
  }
}
