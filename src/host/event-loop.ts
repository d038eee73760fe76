import { builtinModule, globals, isWorkerd, unlessItThrows } from "./globals.js";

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
const realImmediate = firstReal<Timer>(() => {
  return globals.process?.versions?.node ? globals.setImmediate : undefined;
});
// Node loads all its streams to give MessageChannel, so it is not looked up where it is not needed.
const realChannel = firstReal(() => (realImmediate() ? undefined : globals.MessageChannel));
// Some sandboxes have this as a bare name only.
const realTimeout = firstReal<Timer>(() => {
  return typeof setTimeout === "function" ? setTimeout : undefined;
});

// Each way of waiting returns false where it is missing.

function byImmediate(then: () => void): boolean {
  const immediate = realImmediate();
  immediate?.(then);
  return immediate !== undefined;
}

// A new channel each time: Node drains a busy port before it runs timers, and an open one keeps
// the process alive.
function byMessage(then: () => void): boolean {
  const Channel = realChannel();
  if (!Channel) return false;
  const { port1, port2 } = new Channel();
  port1.onmessage = (): void => {
    port1.close();
    then();
  };
  port2.postMessage(0);
  return true;
}

/** Jest's jsdom hides Node's globals, but not its modules. */
function byNodeTimers(then: () => void): boolean {
  const immediate = builtinModule<{ setImmediate?: Timer }>("timers")?.setImmediate;
  if (!immediate || isFake(immediate)) return false;
  immediate(then);
  return true;
}

function byTimeout(then: () => void): boolean {
  const timeout = realTimeout();
  timeout?.(then, 0);
  return timeout !== undefined;
}

/**
 * Calls `then` after the event loop has had a turn, timers and I/O included. It is told whether the
 * wait was cheap: browsers hold a repeated `setTimeout` back by 4 ms.
 */
export function nextTurn(then: (cheap: boolean) => void): void {
  const cheapWaits = timersEndWithRequest() ? [] : [byImmediate, byMessage, byNodeTimers];
  // Next.js edge has the cheap ones, and throws when they are called.
  for (const wait of cheapWaits) {
    if (unlessItThrows(() => wait(() => then(true)))) return;
  }
  if (unlessItThrows(() => byTimeout(() => then(false)))) return;
  // No real timer at all: finishing without a yield is better than never finishing.
  void Promise.resolve(false).then(then);
}

/** What drives the engine. A test gives it a clock of its own. */
export const clock = { now, nextTurn };
export type Clock = typeof clock;
