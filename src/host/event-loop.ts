import { detached } from "./detached.js";
import { builtinModule, globals, hasNodeApi, isWorkerd, unlessItThrows } from "./globals.js";

type Timer = (then: () => void, ms?: number) => unknown;

/** Cloudflare Workers drop a request's timers when it ends. Vercel's edge promises no more. */
export function timersEndWithRequest(): boolean {
  return isWorkerd() || typeof globals.EdgeRuntime === "string";
}

/** In milliseconds. It may stand still, as on Cloudflare during computation. */
export function now(): number {
  return unlessItThrows(() => globals.performance?.now()) ?? unlessItThrows(Date.now) ?? 0;
}

/** A test's fake never fires. These are the marks of sinon, Vitest, Jest and node:test. */
function isFake(timer: { name: string }): boolean {
  const marks = ["clock", "isSinonProxy", "_isMockFunction", "mock"];
  return marks.some((mark) => Reflect.get(timer, mark)) || timer.name.includes("#");
}

/**
 * Keeps the first real function that `find` gives, and looks at once. So a stub that comes after the
 * import is never called, even if it has no mark.
 */
function firstReal<Found extends { name: string }>(
  find: () => Found | undefined,
): () => Found | undefined {
  let kept: Found | undefined;
  function look(): Found | undefined {
    if (kept) return kept;
    const found = unlessItThrows(find);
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
// Some sandboxes have this as a bare name only.
const realTimeout = firstReal<Timer>(() => {
  return typeof setTimeout === "function" ? setTimeout : undefined;
});

/** How a turn of the event loop was waited for. Each costs more than the one before. */
export type Wait = "immediate" | "message" | "timeout";

type AfterTurn = (wait: Wait) => void;

// Each way of waiting returns false where it is missing.

function byImmediate(then: AfterTurn): boolean {
  const immediate = realImmediate();
  immediate?.(() => then("immediate"));
  return immediate !== undefined;
}

// A new channel each time: Node drains a busy port before it runs timers, and an open one keeps
// the process alive.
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

const WAYS = [byImmediate, byMessage, byNodeTimers, byTimeout];

/** Calls `then` after the event loop has had a turn, timers and I/O included. */
export function nextTurn(then: AfterTurn): void {
  const ways = timersEndWithRequest() ? [byTimeout] : WAYS;
  // Next.js edge has the cheap ones, and throws when they are called.
  if (ways.some((wait) => unlessItThrows(() => wait(then)))) return;
  // No real timer at all: finishing without a yield is better than never finishing.
  void Promise.resolve<Wait>("timeout").then(then);
}

/** What drives the engine. A test gives it a clock of its own. */
export interface Clock {
  now: () => number;
  nextTurn: (then: AfterTurn) => void;
  detached: (task: () => void) => void;
}

export const clock: Clock = { now, nextTurn, detached };
