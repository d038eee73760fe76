// The readers' work counts towards `maxPending`, and takes at most half of libuv's pool.
import { toPasswordError } from "../errors/password-error.js";
import { reasonOf, throwIfAborted, watch } from "../engine/abort.js";
import { engine, nextTurn } from "../engine/engine.js";
import { addLoad } from "../engine/job.js";
import { variableText } from "../host/environment.js";
import { timersEndWithRequest } from "../host/event-loop.js";
import { singleton } from "../host/runtime.js";
import type { Call } from "../passwords/call.js";
import { unlessAborted } from "../passwords/interruptible.js";

const LIBUV_DEFAULT_THREADS = 4;
const LIBUV_MAX_THREADS = 1024;

/** Lets a number of calls work at once. The others wait in order, the background last. */
class Semaphore {
  private readonly waiting = new Set<() => void>();
  private readonly waitingInBackground = new Set<() => void>();

  constructor(private free: number) {}

  async acquire({ signal, background }: Call): Promise<void> {
    throwIfAborted(signal);
    if (this.free > 0) {
      this.free--;
      return;
    }
    const queue = background ? this.waitingInBackground : this.waiting;
    await new Promise<void>((resolve, reject) => {
      const unwatch = signal && watch(signal, () => leaveQueue(() => reject(reasonOf(signal))));
      const enter = (): void => leaveQueue(resolve);
      function leaveQueue(then: () => void): void {
        queue.delete(enter);
        unwatch?.();
        then();
      }
      queue.add(enter);
    });
  }

  release(): void {
    const [next] = this.waiting.size > 0 ? this.waiting : this.waitingInBackground;
    if (next) next();
    else this.free++;
  }
}

/** libuv reads the variable once, and starts one thread if it is not a number. */
function halfOfThreadPool(): Semaphore {
  const asked = parseInt(variableText("UV_THREADPOOL_SIZE") ?? `${LIBUV_DEFAULT_THREADS}`, 10) || 1;
  const half = Math.floor(Math.min(asked, LIBUV_MAX_THREADS) / 2);
  return new Semaphore(Math.max(half, 1));
}

/** Runs `work`, and counts it towards `maxPending` and `status()` as a bcrypt job would count. */
export async function countAsPending<Result>(
  call: Call,
  work: () => Result | PromiseLike<Result>,
  semaphore?: Semaphore,
): Promise<Result> {
  try {
    if (!call.background) engine().checkPending();
  } catch (refusal) {
    // A caller that retries at once would otherwise starve the work that it waits for.
    await nextTurn();
    throw toPasswordError(refusal);
  }
  // The work of a request that has ended never settles, and would stay counted for good.
  if (timersEndWithRequest()) return work();

  const load = engine().otherLoad;
  const count = (change: number): void =>
    addLoad(load, { pending: change, running: 0, background: call.background ? change : 0 });
  count(1);
  try {
    await semaphore?.acquire(call);
    load.running++;
    try {
      throwIfAborted(call.signal);
      return await work();
    } finally {
      load.running--;
      semaphore?.release();
    }
  } finally {
    count(-1);
  }
}

/** Runs `work`, which uses libuv's pool. Started work cannot be stopped, and keeps its slot. */
export function inThreadPool<Result>(
  call: Call,
  work: () => Result | PromiseLike<Result>,
): Promise<Result> {
  const semaphore = singleton("thread-pool", halfOfThreadPool);
  return unlessAborted(call.signal, () => countAsPending(call, work, semaphore));
}
