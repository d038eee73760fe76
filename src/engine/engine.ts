import { costOf, digestOf, type Input } from "../bcrypt/eksblowfish.js";
import { IS_NODE_BUILD, host } from "../host/current.js";
import { fromEnvironment } from "../host/environment.js";
import { shared } from "../host/globals.js";
import type { Kernel } from "../kernel/kernel.js";
import { selectKernel, type Selection } from "../kernel/select.js";
import { Refusal, type Cause } from "../support/refusal.js";
import { reasonOf, throwIfAborted, watch } from "./abort.js";
import { wipe, type Job, type Runner } from "./job.js";
import { PerRequest } from "./per-request.js";
import { ProgressRelay } from "./progress.js";
import type { RunOptions } from "./run-options.js";
import { Scheduler } from "./scheduler.js";
import { ENGINE_RULES, type Configured } from "./settings.js";
import { statusOf, withThreads, type Counters, type Status } from "./status.js";
import { Pool } from "./threads/pool.js";
import { THREAD_PROGRAM } from "./threads/program.js";
import { traceOf, type Outcome, type Trace } from "./trace.js";

/** Resolves after timers and I/O have had a turn, so that no loop of calls can starve them. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => host.nextTurn(resolve));
}

/** Inputs in, digests out. Each call takes over its input's key, and wipes it. */
class Engine {
  /** A limit that is set through one host's files holds for the others' too. */
  private readonly settings = shared("settings", (): Configured => ({}));
  private readonly counters: Counters = { completed: 0, refused: 0 };
  private readonly runner: Runner;
  private readonly pool: Pool | undefined;
  private nextId = 0;

  constructor() {
    const kernel = (lanes: number): Kernel => this.select(lanes).kernel;
    if (host.timersEndWithRequest()) {
      this.runner = new PerRequest(kernel, host);
    } else if (IS_NODE_BUILD && host.threads) {
      const local = new Scheduler(kernel, host);
      this.pool = new Pool(host.threads, THREAD_PROGRAM, local, host, this.settings);
      this.runner = this.pool;
    } else {
      this.runner = new Scheduler(kernel, host);
    }
  }

  /** The limit that holds now: from `configure`, or else the environment. */
  limit(name: "maxCost" | "maxPending"): number {
    const variable = name === "maxCost" ? "BCRYPT_MAX_COST" : "BCRYPT_MAX_PENDING";
    return this.settings[name] ?? fromEnvironment(variable, ENGINE_RULES[name]) ?? Infinity;
  }

  runSync(input: Input): Uint8Array {
    try {
      this.checkCost(input);
      return digestOf(input, this.select(1).kernel);
    } finally {
      input.key.fill(0);
    }
  }

  run(input: Input, options: RunOptions = {}): Promise<Uint8Array> {
    const { signal, onProgress, background } = options;
    const trace = IS_NODE_BUILD ? traceOf(input) : undefined;
    try {
      throwIfAborted(signal);
      this.checkCost(input);
      if (!background) this.checkPending();
    } catch (refusal) {
      input.key.fill(0);
      if (IS_NODE_BUILD) trace?.onEnd(signal?.aborted ? "aborted" : "refused");
      // A caller that retries at once would otherwise starve the jobs that it waits for.
      return nextTurn().then(() => Promise.reject(refusal));
    }
    if (!onProgress) return this.submit(input, options, trace).digest;

    const relay = new ProgressRelay();
    const { digest, cancel } = this.submit(input, { ...options, onProgress: relay.report }, trace);
    return relay.follow(digest, onProgress).catch((error: unknown) => {
      cancel(error);
      throw error;
    });
  }

  /** The caller has checked the values against `ENGINE_RULES`. */
  configure(changes: Configured): void {
    const reason = changes.kernel === "wasm" && selectKernel("wasm").fallback;
    if (reason) throw new Refusal({ kind: "no-wasm", reason });
    Object.assign(this.settings, changes);
    if (IS_NODE_BUILD) this.pool?.applySettings("threads" in changes);
  }

  status(): Status {
    const reason = `this ${host.threads ? "runtime" : "build"} has no threads`;
    const threadFallback = this.settings.threads === 0 ? null : reason;
    const own = statusOf(this.select(), this.runner.load(), this.counters, threadFallback);
    return IS_NODE_BUILD && this.pool ? withThreads(own, this.pool.report()) : own;
  }

  private select(lanes?: number): Selection {
    return selectKernel(this.settings.kernel ?? "auto", lanes);
  }

  private submit(
    { iterations, salt, key }: Input,
    { signal, onProgress, background = false }: RunOptions,
    trace: Trace | undefined,
  ): { digest: Promise<Uint8Array>; cancel: (reason: unknown) => void } {
    let cancel!: (reason: unknown) => void;
    const digest = new Promise<Uint8Array>((resolve, reject) => {
      let hasEnded = false;
      const end = (outcome: Outcome): void => {
        hasEnded = true;
        wipe(job);
        unwatch?.();
        if (IS_NODE_BUILD) trace?.onEnd(outcome);
      };
      const onDigest = (result: Uint8Array): void => {
        this.counters.completed++;
        end("completed");
        resolve(result);
      };
      cancel = (reason): void => {
        if (hasEnded) return;
        this.runner.cancel(job);
        end("aborted");
        reject(reason);
      };
      const id = this.nextId++;
      const job: Job = { id, iterations, salt, key, background, onProgress, onDigest };
      if (IS_NODE_BUILD && trace) job.onStart = trace.onStart;
      const unwatch = signal && watch(signal, () => cancel(reasonOf(signal)));
      this.runner.add(job);
    });
    return { digest, cancel };
  }

  private checkCost(input: Input): void {
    const cost = costOf(input);
    const maxCost = this.limit("maxCost");
    if (cost > maxCost) this.refuse({ kind: "max-cost", cost, maxCost });
  }

  private checkPending(): void {
    const maxPending = this.limit("maxPending");
    if (maxPending === Infinity) return;
    const { pending, background } = this.runner.load();
    if (pending - background >= maxPending) this.refuse({ kind: "max-pending", maxPending });
  }

  private refuse(why: Cause): never {
    this.counters.refused++;
    throw new Refusal(why);
  }
}

export const engine = shared(`engine/${host.name}`, () => new Engine());
