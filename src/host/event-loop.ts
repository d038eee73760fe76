// The clock, and ways to let the event loop turn in any runtime.
import { tryOrUndefined } from "../support/error.js";
import { builtinModule, globals, hasNodeApi, isWorkerd } from "./runtime.js";

type Timer = (then: () => void, ms?: number) => unknown;

/** Cloudflare Workers drop a request's timers when it ends. Vercel's edge promises no more. */
export function timersEndWithRequest(): boolean {
  return isWorkerd() || typeof globals.EdgeRuntime === "string";
}

/** The time in milliseconds. It may stand still, as on Cloudflare during computation. */
export function now(): number {
  return tryOrUndefined(() => globals.performance?.now()) ?? tryOrUndefined(Date.now) ?? 0;
}

/** A test's fake timer never fires. Sinon, Vitest, Jest and node:test mark theirs in these ways. */
function isFake(timer: { name: string }): boolean {
  const marks = ["clock", "isSinonProxy", "_isMockFunction", "mock"];
  return marks.some((mark) => Reflect.get(timer, mark)) || timer.name.includes("#");
}

/** Caches the first real timer, starting at import, so that a later stub is never called. */
function firstReal<Found extends { name: string }>(
  find: () => Found | undefined,
): () => Found | undefined {
  let kept: Found | undefined;
  function look(): Found | undefined {
    if (kept) return kept;
    const found = tryOrUndefined(find);
    if (typeof found === "function" && !isFake(found)) kept = found;
    return kept;
  }
  look();
  return look;
}

// React Native's setImmediate is only a microtask, so only Node's is taken.
const realImmediate = firstReal<Timer>(() => (hasNodeApi() ? globals.setImmediate : undefined));
// Node loads all its streams to give MessageChannel, so it is not looked up where it is not needed.
const realChannel = firstReal(() => (realImmediate() ? undefined : globals.MessageChannel));
// Some sandboxes have `setTimeout` as a bare name only.
const realTimeout = firstReal<Timer>(() => {
  return typeof setTimeout === "function" ? setTimeout : undefined;
});

/** How a turn of the event loop was waited for. Each costs more than the one before. */
export type YieldMethod = "immediate" | "message" | "timeout";

type AfterTurn = (wait: YieldMethod) => void;

function byImmediate(then: AfterTurn): boolean {
  const immediate = realImmediate();
  immediate?.(() => then("immediate"));
  return immediate !== undefined;
}

// Each turn gets a new channel: Node drains a busy port before it runs timers, and an open port
// keeps the process alive.
function byMessage(then: AfterTurn): boolean {
  const Channel = realChannel();
  if (!Channel) return false;
  const { port1, port2 } = new Channel();
  port1.onmessage = (): void => {
    port1.close();
    then("message");
  };
  port2.postMessage(0);
  return true;
}

/** Jest's jsdom hides Node's globals, but not its modules. */
function byNodeTimers(then: AfterTurn): boolean {
  const immediate = builtinModule<{ setImmediate?: Timer }>("timers")?.setImmediate;
  if (!immediate || isFake(immediate)) return false;
  immediate(() => then("immediate"));
  return true;
}

function byTimeout(then: AfterTurn): boolean {
  const timeout = realTimeout();
  timeout?.(() => then("timeout"), 0);
  return timeout !== undefined;
}

/** Each method returns false where the runtime lacks it. */
const YIELD_METHODS = [byImmediate, byMessage, byNodeTimers, byTimeout];

/** Calls `then` after the event loop has had a turn, timers and I/O included. */
function nextTurn(then: AfterTurn): void {
  const methods = timersEndWithRequest() ? [byTimeout] : YIELD_METHODS;
  // Next.js edge has `setImmediate` and `MessageChannel`, but throws when they are called.
  if (methods.some((wait) => tryOrUndefined(() => wait(then)))) return;
  // With no real timer at all, finishing without a yield is better than never finishing.
  void Promise.resolve<YieldMethod>("timeout").then(then);
}

/** What drives the engine. A test gives it a clock of its own. */
export interface Clock {
  now: () => number;
  nextTurn: (then: AfterTurn) => void;
  detached: (task: () => void) => void;
}

export const clock: Clock = { now, nextTurn, detached };

// A timer or a thread keeps the async context in which it was made, such as a request's
// AsyncLocalStorage store. Those that serve all callers are made in the import's context instead.

type AsyncHooks = typeof import("node:async_hooks");

let importScope: InstanceType<AsyncHooks["AsyncResource"]> | undefined;

/** Records the current async context. The first call that can load `async_hooks` counts. */
export function keepImportContext(load: () => AsyncHooks | undefined): void {
  importScope ??= tryOrUndefined(() => {
    const { AsyncResource } = load()!;
    const resource = new AsyncResource("bcrypt-shoal");
    resource.emitDestroy(); // The resource waits for nothing, so it must not look like a leak.
    return resource;
  });
}

if (hasNodeApi()) keepImportContext(() => builtinModule("async_hooks"));

/** Runs `task` once the caller's code has finished, outside the caller's async context. */
async function detached(task: () => void): Promise<void> {
  // Unlike `then`, an `await` also leaves the context of continuation-local-storage.
  await undefined;
  if (importScope) importScope.runInAsyncScope(task);
  else task();
}
