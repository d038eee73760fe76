import { digestOf, type Input } from "../bcrypt/eksblowfish.js";
import { HAS_THREADS, host } from "../host/current.js";
import { shared } from "../host/globals.js";
import type { Kernel } from "../kernel/kernel.js";
import { selectKernel } from "../kernel/select.js";
import { Refusal } from "../support/refusal.js";
import { watch, type Signal } from "./abort.js";
import type { Job, Runner } from "./job.js";
import { PerRequest } from "./per-request.js";
import { ProgressRelay } from "./progress.js";
import { Scheduler } from "./scheduler.js";
import { ENGINE_DEFAULTS, type EngineSettings } from "./settings.js";
import { reportOf, statusOf, type Status, type ThreadsReport } from "./status.js";
import { Pool } from "./threads/pool.js";
import { threadProgram } from "./threads/program.js";

export interface RunOptions {
  /** Aborting frees the job's lane at the next chunk, and rejects with the signal's reason. */
  signal?: Signal;
  /** Called with 0 first and 1 last, and between them about every 100 ms. */
  onProgress?: (fraction: number) => void;
}

/** Resolves after timers and I/O have had a turn, so that no loop of calls can starve them. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => host.nextTurn(resolve));
}

/** Inputs in, digests out. Each call takes over its input's key, and wipes it. */
class Engine {
  /** A limit that is set through one host's files holds for the others' too. */
  readonly settings = shared("settings", (): EngineSettings => ({ ...ENGINE_DEFAULTS }));
  private readonly runner: Runner;
  private readonly pool: Pool | undefined;
  private nextId = 0;

  constructor() {
    const kernel = (): Kernel => selectKernel(this.settings.kernel).kernel;
    if (host.timersEndWithRequest()) {
      this.runner = new PerRequest(kernel, host);
    } else if (HAS_THREADS && host.threads) {
      const local = new Scheduler(kernel, host);
      this.pool = new Pool(host.threads, threadProgram, local, host, this.settings);
      this.runner = this.pool;
    } else {
      this.runner = new Scheduler(kernel, host);
    }
  }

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
      // A caller that retries at once would otherwise starve the jobs that it waits for.
      return nextTurn().then(() => Promise.reject(refusal));
    }
    if (!onProgress) return this.submit(input, signal).digest;

    const relay = new ProgressRelay();
    const { digest, cancel } = this.submit(input, signal, relay.report);
    return relay.follow(digest, onProgress).catch((error: unknown) => {
      cancel(error);
      throw error;
    });
  }

  /** The caller has checked the values against `ENGINE_RULES`. */
  configure(changes: Partial<EngineSettings>): void {
    const reason = changes.kernel === "wasm" && selectKernel("wasm").fallback;
    if (reason) throw new Refusal({ kind: "no-wasm", reason });
    Object.assign(this.settings, changes);
    if ("threads" in changes) this.pool?.forgetFailures();
    this.pool?.applySettings();
  }

  status(): Status {
    const own = reportOf(selectKernel(this.settings.kernel));
    return statusOf(own, this.pool?.report() ?? this.withoutThreads(), this.runner.load());
  }

  private withoutThreads(): ThreadsReport {
    const reason = host.threads ? "this runtime has no threads" : "this build has no threads";
    const fallback = this.settings.threads === 0 ? undefined : reason;
    return { alive: 0, kernels: [], limit: 0, fallback };
  }

  private submit(
    { iterations, salt, key }: Input,
    signal: Signal | undefined,
    onProgress?: Job["onProgress"],
  ): { digest: Promise<Uint8Array>; cancel: (reason: unknown) => void } {
    let cancel!: (reason: unknown) => void;
    const digest = new Promise<Uint8Array>((resolve, reject) => {
      const release = (): void => {
        key.fill(0);
        unwatch?.();
        unwatch = undefined;
      };
      const onDigest = (result: Uint8Array): void => {
        release();
        resolve(result);
      };
      cancel = (reason): void => {
        this.runner.cancel(job);
        release();
        reject(reason);
      };
      const job: Job = { id: this.nextId++, iterations, salt, key, onProgress, onDigest };
      let unwatch = signal && watch(signal, () => cancel(signal.reason));
      this.runner.add(job);
    });
    return { digest, cancel };
  }

  private checkCost({ iterations }: Input): void {
    const { maxCost } = this.settings;
    if (iterations <= 2 ** maxCost) return;
    throw new Refusal({ kind: "max-cost", cost: Math.ceil(Math.log2(iterations)), maxCost });
  }

  private checkPending(): void {
    const { maxPending } = this.settings;
    if (maxPending === Infinity || this.runner.load().pending < maxPending) return;
    throw new Refusal({ kind: "max-pending", maxPending });
  }
}

export const engine = shared(`engine/${host.name}`, () => new Engine());
