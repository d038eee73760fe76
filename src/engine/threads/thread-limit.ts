import type { Configured } from "../options.js";
import type { ThreadCapacity, ThreadCount, Threads } from "./protocol.js";

/** After a failure no thread starts for a while. Each further failure doubles that pause. */
const FIRST_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 60_000;

/** A thread that has had no job for this long is idle. */
const IDLE_MS = 10_000;

/**
 * Jest gives each test file a global object, and so a pool, whose threads would outlive the file.
 * There, threads start only after about as much work as their idle time, so that few overlap.
 */
const SANDBOX_ITERATIONS = 2 ** 17;
const IN_SANDBOX = "in a sandbox such as Jest's, threads start only after seconds of work";
/** A thread that `configure` has started before that much work must end sooner instead. */
const SANDBOX_IDLE_MS = 100;

/** Says how many threads the pool may have, and whether one may start now. */
export class ThreadLimit {
  /** The iterations of all jobs that the pool has been given. */
  workSeen = 0;
  lastFailure: string | undefined;
  private capacity: ThreadCapacity | undefined;
  private cancelPause: (() => void) | undefined;
  private nextPause = FIRST_PAUSE_MS;

  constructor(
    private readonly threads: Threads,
    private readonly settings: Readonly<Configured>,
    private readonly onPauseEnd: () => void,
  ) {}

  /** Measuring reads many files, so it is skipped when the pool could want no more threads. */
  measure(running: number): void {
    const { threads } = this.settings;
    const limit = this.capacity?.requested ?? this.capacity?.byCpu ?? Infinity;
    const max = typeof threads === "number" ? threads : limit;
    if (running < max) this.capacity = this.threads.capacity(running);
  }

  /** The limit as last measured. It has a reason only if the count is less than was wanted. */
  current(): ThreadCount {
    if (!this.capacity || this.settings.threads === 0) return { count: 0 };
    const wanted = this.wanted(this.capacity);
    return this.capacity.safe.count < wanted.count ? this.capacity.safe : wanted;
  }

  get isSandboxed(): boolean {
    return this.capacity?.sandboxed ?? false;
  }

  /** The idle time for a thread that starts now. */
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
    this.nextPause = Math.min(2 * this.nextPause, MAX_PAUSE_MS);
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

  private wanted({ requested, suggested }: ThreadCapacity): ThreadCount {
    const { threads } = this.settings;
    if (typeof threads === "number") return { count: threads };
    // A test run often has production's environment, so `BCRYPT_THREADS` starts no thread early.
    if (this.isNewSandbox && requested !== 0) return { count: 0, reason: IN_SANDBOX };
    return requested === undefined ? suggested : { count: requested };
  }
}
