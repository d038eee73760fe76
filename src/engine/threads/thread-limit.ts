import type { Configured } from "../settings.js";
import type { Bound, ThreadRoom, Threads } from "./threads.js";

/** After a failure no thread starts for a while. Each further failure doubles that pause. */
const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 60_000;

/** A thread that has had no job for this long is idle. */
const IDLE_MS = 10_000;

/**
 * Jest gives each test file a global object, and so a pool, whose threads would outlive the file.
 * There they start only after about as much work as a thread's idle time, so that few overlap.
 */
const SANDBOX_ITERATIONS = 2 ** 17;
const IN_SANDBOX = "in a sandbox such as Jest's, threads start only after seconds of work";
/** A thread that `configure` has started before that much work must end sooner instead. */
const SANDBOX_IDLE_MS = 100;

/** Says how many threads the pool may have, and whether one may start now. */
export class ThreadLimit {
  /** Iterations that the pool has been given. */
  workSeen = 0;
  lastFailure: string | undefined;
  private room: ThreadRoom | undefined;
  private cancelPause: (() => void) | undefined;
  private nextPause = FIRST_PAUSE_MS;

  constructor(
    private readonly threads: Threads,
    private readonly settings: Readonly<Configured>,
    private readonly onPauseEnd: () => void,
  ) {}

  /** It reads many files, so a pool that could want no more threads does without. */
  measure(running: number): void {
    const { threads } = this.settings;
    const most = typeof threads === "number" ? threads : (this.room?.requested ?? this.room?.byCpu);
    if (running < (most ?? Infinity)) this.room = this.threads.room(running);
  }

  /** As last measured. The reason is there only if the count is less than was wanted. */
  current(): Bound {
    if (!this.room || this.settings.threads === 0) return { count: 0 };
    const wanted = this.wanted(this.room);
    return this.room.safe.count < wanted.count ? this.room.safe : wanted;
  }

  get isSandboxed(): boolean {
    return this.room?.sandboxed ?? false;
  }

  /** For a thread that starts now. */
  get idleMs(): number {
    return this.isNewSandbox ? SANDBOX_IDLE_MS : IDLE_MS;
  }

  get isPaused(): boolean {
    return this.cancelPause !== undefined;
  }

  fail(reason: string): void {
    if (this.isPaused) return; // Threads that fail together count once.
    this.lastFailure = reason;
    this.cancelPause = this.threads.after(this.nextPause, () => {
      this.cancelPause = undefined;
      this.onPauseEnd();
    });
    this.nextPause = Math.min(2 * this.nextPause, LONGEST_PAUSE_MS);
  }

  forgetFailures(): void {
    this.cancelPause?.();
    this.cancelPause = undefined;
    this.lastFailure = undefined;
    this.nextPause = FIRST_PAUSE_MS;
  }

  private get isNewSandbox(): boolean {
    return this.isSandboxed && this.workSeen < SANDBOX_ITERATIONS;
  }

  private wanted({ requested, suggested }: ThreadRoom): Bound {
    const { threads } = this.settings;
    if (typeof threads === "number") return { count: threads };
    // A test run often has production's variables, so they start no thread early.
    if (this.isNewSandbox && requested !== 0) return { count: 0, reason: IN_SANDBOX };
    return requested === undefined ? suggested : { count: requested };
  }
}
