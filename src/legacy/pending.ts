// The slow work of other algorithms. Like bcrypt's, it counts towards `maxPending` and `status()`.
import { asPasswordError } from "../common/error.js";
import { unlessAborted } from "../common/waiting.js";
import type { Call } from "../common/work.js";
import { reasonOf, throwIfAborted, watch } from "../engine/abort.js";
import { engine, nextTurn } from "../engine/engine.js";
import { addLoad } from "../engine/job.js";
import { variableText } from "../host/environment.js";
import { timersEndWithRequest } from "../host/event-loop.js";
import { shared } from "../host/globals.js";

const LIBUV_DEFAULT_THREADS = 4;
const LIBUV_MOST_THREADS = 1024;

/** Lets a number of calls work at once. The others wait in order, the background last. */
class Places {
  private readonly waiting = new Set<() => void>();
  private readonly waitingInBackground = new Set<() => void>();

  constructor(private free: number) {}

  async take({ signal, background }: Call): Promise<void> {
    throwIfAborted(signal);
    if (this.free > 0) {
      this.free--;
      return;
    }
    const queue = background ? this.waitingInBackground : this.waiting;
    await new Promise<void>((resolve, reject) => {
      function leaveQueue(): void {
        queue.delete(enter);
        unwatch?.();
      }
      function enter(): void {
        leaveQueue();
        resolve();
      }
      function abort(): void {
        leaveQueue();
        reject(reasonOf(signal!));
      }
      const unwatch = signal && watch(signal, abort);
      queue.add(enter);
    });
  }

  giveBack(): void {
    const [next] = this.waiting.size > 0 ? this.waiting : this.waitingInBackground;
    if (next) next();
    else this.free++;
  }
}

/** libuv reads the variable once, and takes what is no number for one thread. */
function halfOfThreadPool(): Places {
  const asked = parseInt(variableText("UV_THREADPOOL_SIZE") ?? `${LIBUV_DEFAULT_THREADS}`, 10) || 1;
  const half = Math.floor(Math.min(asked, LIBUV_MOST_THREADS) / 2);
  return new Places(Math.max(half, 1));
}

async function counted<Result>(
  call: Call,
  work: () => Result | PromiseLike<Result>,
  places?: Places,
): Promise<Result> {
  try {
    if (!call.background) engine().checkPending();
  } catch (refusal) {
    // A caller that retries at once would otherwise starve the work that it waits for.
    await nextTurn();
    throw asPasswordError(refusal);
  }
  // The work of a request that has ended never settles, and would keep its place for good.
  if (timersEndWithRequest()) return work();

  const load = engine().otherLoad;
  const count = (change: number): void =>
    addLoad(load, { pending: change, running: 0, background: call.background ? change : 0 });
  count(1);
  try {
    await places?.take(call);
    load.running++;
    try {
      throwIfAborted(call.signal);
      return await work();
    } finally {
      load.running--;
      places?.giveBack();
    }
  } finally {
    count(-1);
  }
}

/**
 * For work in libuv's pool, which files, DNS and other logins need too. Work that has started
 * cannot be stopped, so it keeps its place after an abort.
 */
export function inThreadPool<Result>(
  call: Call,
  work: () => Result | PromiseLike<Result>,
): Promise<Result> {
  const places = shared("thread-pool", halfOfThreadPool);
  return unlessAborted(call.signal, () => counted(call, work, places));
}

/** For work that takes turns on the calling thread, and ends by itself on an abort. */
export function onCallingThread<Result>(call: Call, work: () => Promise<Result>): Promise<Result> {
  return counted(call, work);
}
