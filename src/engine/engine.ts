import { digestOf, type Input } from "../bcrypt/eksblowfish.js";
import { failure } from "../errors.js";
import { selectKernel } from "../kernel/select.js";
import { shared } from "../platform/host.js";
import { watch, type Signal } from "./abort.js";
import type { Job } from "./job.js";
import type { Pool } from "./pool.js";
import { ProgressRelay } from "./progress.js";
import { Scheduler } from "./scheduler.js";
import { DEFAULTS, checkedChanges, type Settings } from "./settings.js";

/** What the library is doing, and why. */
export interface Status {
  /** The kernel in use. */
  kernel: "wasm" | "js";
  /** Why the kernel is `"js"` though that was not asked for, or else `null`. */
  kernelFallback: string | null;
  /** Worker threads alive now. They start on demand and end when idle. */
  threads: number;
  /** The most threads that the settings allow. */
  maxThreads: number;
  /** Why threads do not start though they were not turned off, or else `null`. */
  threadFallback: string | null;
  /** Async calls being computed. */
  running: number;
  /** Async calls waiting for a lane. */
  queued: number;
}

export interface RunOptions {
  /** Aborting frees the job's lane at the next chunk, and rejects with the signal's reason. */
  signal?: Signal;
  /** Called with 0 first and 1 last, and between them about every 100 ms. */
  onProgress?: (fraction: number) => void;
}

/** Inputs in, digests out. Each call takes over its input's key, and wipes it. */
class Engine {
  readonly settings: Settings = { ...DEFAULTS };
  readonly local = new Scheduler(() => selectKernel(this.settings.kernel).kernel);
  /** Only the Node build brings one. */
  pool: Pool | undefined;
  private pending = 0;
  private nextId = 0;

  runSync(input: Input): Uint8Array {
    try {
      this.checkCost(input);
      return digestOf(input, selectKernel(this.settings.kernel).kernel);
    } finally {
      input.key.fill(0);
    }
  }

  run(input: Input, { signal, onProgress }: RunOptions = {}): Promise<Uint8Array> {
    try {
      if (signal?.aborted) throw signal.reason;
      this.checkCost(input);
      this.checkPending();
    } catch (refusal) {
      input.key.fill(0);
      return Promise.reject(refusal);
    }
    if (!onProgress) return this.submit(input, signal).digest;

    const relay = new ProgressRelay();
    const { digest, cancel } = this.submit(input, signal, relay.report);
    return relay.follow(digest, onProgress).catch((error: unknown) => {
      cancel(error);
      throw error;
    });
  }

  configure(options: Partial<Settings>): void {
    const changes = checkedChanges(options);
    const fallback = changes.kernel === "wasm" && selectKernel("wasm").fallback;
    if (fallback) {
      throw failure("ERR_BCRYPT_CONFIG", `configure: kernel cannot be "wasm": ${fallback}`);
    }
    Object.assign(this.settings, changes);
    if ("threads" in changes) this.pool?.reset();
  }

  status(): Status {
    const { pool, settings } = this;
    const { kernel, fallback } = selectKernel(settings.kernel);
    const running = this.local.running + (pool?.running ?? 0);
    const threadFallback = pool ? pool.fallback : "this build has no threads";
    return {
      kernel: kernel.name,
      kernelFallback: fallback ?? null,
      threads: pool?.size ?? 0,
      maxThreads: pool?.limit ?? 0,
      threadFallback: settings.threads === 0 ? null : (threadFallback ?? null),
      running,
      queued: this.pending - running,
    };
  }

  private submit(
    { iterations, salt, key }: Input,
    signal: Signal | undefined,
    onProgress?: Job["onProgress"],
  ): { digest: Promise<Uint8Array>; cancel: (reason: unknown) => void } {
    let cancel!: (reason: unknown) => void;
    const digest = new Promise<Uint8Array>((resolve, reject) => {
      let ended = false;
      const release = (): void => {
        if (ended) return;
        ended = true;
        this.pending--;
        key.fill(0);
        unwatch?.();
      };
      const onDigest = (result: Uint8Array): void => {
        release();
        resolve(result);
      };
      cancel = (reason): void => {
        this.pool?.cancel(job);
        this.local.cancel(job);
        release();
        reject(reason);
      };
      const job: Job = { id: this.nextId++, iterations, salt, key, onProgress, onDigest, release };
      const unwatch = signal && watch(signal, () => cancel(signal.reason));
      this.pending++;
      (this.pool ?? this.local).add(job);
    });
    return { digest, cancel };
  }

  private checkCost({ iterations }: Input): void {
    const { maxCost } = this.settings;
    if (iterations <= 2 ** maxCost) return;
    const cost = Math.ceil(Math.log2(iterations));
    throw failure("ERR_BCRYPT_MAX_COST", `Cost ${cost} is above the maxCost of ${maxCost}`);
  }

  private checkPending(): void {
    const { maxPending } = this.settings;
    if (this.pending < maxPending) return;
    this.local.helpStranded(); // Or those would hold their places for ever.
    throw failure("ERR_BCRYPT_MAX_PENDING", `Too many hashes pending: maxPending is ${maxPending}`);
  }
}

export const engine = shared("engine", () => new Engine());
