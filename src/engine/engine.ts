import { costOf, type Input } from "../bcrypt/eksblowfish.js";
import { fromEnvironment } from "../host/environment.js";
import { clock, timersEndWithRequest, type Clock } from "../host/event-loop.js";
import { host, isWorkerd, singleton } from "../host/runtime.js";
import { digestOf, type Kernel } from "../kernel/kernel.js";
import { selectKernel, type Selection } from "../kernel/select.js";
import { bcryptError, type ErrorCode } from "../support/error.js";
import { reasonOf, throwIfAborted, watch } from "./abort.js";
import { addLoad, wipe, type Job, type Load, type Runner } from "./job.js";
import { ENGINE_RULES, type Configured, type RunOptions } from "./options.js";
import { PerRequest } from "./per-request.js";
import { ProgressRelay } from "./progress.js";
import { Scheduler } from "./scheduler.js";
import type { Outcome, Status, Trace } from "./status.js";

export interface ThreadPool extends Runner {
  /** Counts a sync hash. No thread starts before the process's second hash. */
  countHash(): void;
  /** Setting the number of threads is also how a user asks to try them again. */
  applySettings(hasSetThreads: boolean): void;
  /** Adds the threads to the calling thread's status. */
  status(own: Status): Status;
}

/** The Node host hands these to the engine, so that no browser's bundle imports them. */
export interface Extensions {
  createPool(local: Scheduler, settings: Readonly<Configured>): ThreadPool;
  traceOf(input: Input): Trace | undefined;
}

let extensions: Extensions | undefined;

export function extendEngine(given: Extensions): void {
  extensions = given;
}

/** The engine is made at first use, when the entry has picked the host. */
export function engine(): Engine {
  return singleton(`engine/${host.name}`, () => new Engine(extensions));
}

/** Resolves after timers and I/O have had a turn, so that no loop of calls can starve them. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => engine().turns.nextTurn(resolve));
}

/** Computes digests within the limits. Each call takes over its input's key, and wipes it. */
class Engine {
  /** The legacy readers count their work here, so that `maxPending` covers it too. */
  readonly otherLoad: Load = { pending: 0, running: 0, background: 0 };
  /** Where timers end with a request, the runner must see each wait for a turn. */
  readonly turns: Pick<Clock, "nextTurn"> = clock;
  /** A limit that is set through one host's files holds for the others' too. */
  private readonly settings = singleton("settings", (): Configured => ({}));
  private readonly runner: Runner;
  private readonly pool: ThreadPool | undefined;
  private nextId = 0;
  private completed = 0;
  private refused = 0;

  constructor(private readonly extensions: Extensions | undefined) {
    const kernel = (): Kernel => this.select().kernel;
    if (timersEndWithRequest()) {
      const perRequest = new PerRequest(kernel, clock);
      this.runner = perRequest;
      this.turns = perRequest;
    } else {
      const local = new Scheduler(kernel, clock);
      this.pool = extensions?.createPool(local, this.settings);
      this.runner = this.pool ?? local;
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
      this.pool?.countHash();
      return digestOf(input, this.select().kernel);
    } finally {
      input.key.fill(0);
    }
  }

  /** The `await` keeps continuation-local-storage from using the context of whoever settles the job. */
  async run(input: Input, options: RunOptions = {}): Promise<Uint8Array> {
    const trace = this.extensions?.traceOf(input);
    try {
      return await this.admit(input, options, trace);
    } finally {
      trace?.publish();
    }
  }

  configure(changes: Configured): void {
    // On Cloudflare the compatibility date decides, and a program that asks for "wasm" must run.
    const needsWasm = changes.kernel === "wasm" && !isWorkerd();
    const reason = needsWasm && selectKernel("wasm").fallback;
    const message = `configure: kernel cannot be "wasm": ${reason}`;
    if (reason) throw bcryptError("ERR_BCRYPT_CONFIG", message);
    Object.assign(this.settings, changes);
    this.pool?.applySettings("threads" in changes);
  }

  status(): Status {
    const { kernel, fallback } = this.select();
    const { pending, running } = this.load();
    const noThreads = `this ${this.extensions ? "runtime" : "build"} has no threads`;
    const own: Status = {
      kernel: kernel.name,
      kernelFallback: fallback ?? null,
      kernelForms: [kernel.form],
      threads: 0,
      threadKernels: [],
      maxThreads: 0,
      threadFallback: this.settings.threads === 0 ? null : noThreads,
      lanes: kernel.lanes,
      running,
      queued: pending - running,
      completed: this.completed,
      refused: this.refused,
      threadDeaths: 0,
    };
    return this.pool?.status(own) ?? own;
  }

  checkPending(): void {
    const maxPending = this.limit("maxPending");
    if (maxPending === Infinity) return;
    const { pending, background } = this.load();
    if (pending - background < maxPending) return;
    this.refuse("ERR_BCRYPT_MAX_PENDING", `Too many hashes pending: maxPending is ${maxPending}`);
  }

  private load(): Load {
    const total = this.runner.load();
    addLoad(total, this.otherLoad);
    return total;
  }

  private select(): Selection {
    return selectKernel(this.settings.kernel ?? "auto");
  }

  private admit(input: Input, options: RunOptions, trace: Trace | undefined): Promise<Uint8Array> {
    const { signal, onProgress, background } = options;
    try {
      throwIfAborted(signal);
      this.checkCost(input);
      if (!background) this.checkPending();
    } catch (refusal) {
      input.key.fill(0);
      trace?.onEnd(signal?.aborted ? "aborted" : "refused");
      // A caller that retries at once would otherwise starve the jobs that it waits for.
      return nextTurn().then(() => Promise.reject(refusal));
    }
    if (!onProgress) return this.submit(input, options, trace).digest;

    const relay = new ProgressRelay();
    const { digest, cancel } = this.submit(input, { ...options, onProgress: relay.report }, trace);
    return relay.follow(digest, onProgress).catch((error: unknown) => {
      cancel(error);
      // A handler that threw would leave its continuation-local-storage context to other callers.
      return Promise.reject(error);
    });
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
        trace?.onEnd(outcome);
      };
      const onDigest = (result: Uint8Array): void => {
        this.completed++;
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
      if (trace) job.onStart = trace.onStart;
      const unwatch = signal && watch(signal, () => cancel(reasonOf(signal)));
      this.runner.add(job);
    });
    return { digest, cancel };
  }

  private checkCost(input: Input): void {
    const cost = costOf(input);
    const maxCost = this.limit("maxCost");
    if (cost <= maxCost) return;
    this.refuse("ERR_BCRYPT_MAX_COST", `Cost ${cost} is above the maxCost of ${maxCost}`);
  }

  private refuse(code: ErrorCode, message: string): never {
    this.refused++;
    throw bcryptError(code, message);
  }
}
