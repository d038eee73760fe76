import { builtinModule, globals } from "./host.js";

/** Returns false where this way of waiting is missing or faked. */
type Wait = (then: () => void) => boolean;

/** Cloudflare Workers drop a request's timers when it ends, and let no request wake another. */
export function timersEndWithRequest(): boolean {
  return typeof globals.WebSocketPair === "function";
}

export function now(): number {
  return globals.performance?.now?.() ?? Date.now();
}

/** A test's fake timer never fires. These are the marks of sinon and Vitest, Jest, and node:test. */
function isFake(timer: { name: string }): boolean {
  return "clock" in timer || "_isMockFunction" in timer || timer.name.includes("#");
}

function immediateOf(timers: { setImmediate?: (then: () => void) => unknown } | undefined): Wait {
  return (then) => {
    // React Native's setImmediate is only a microtask.
    if (!globals.process?.versions?.node || !timers?.setImmediate) return false;
    if (isFake(timers.setImmediate)) return false;
    timers.setImmediate(then);
    return true;
  };
}

// A new channel each time: Node drains a busy port before it runs timers, and an open one keeps
// the process alive.
const message: Wait = (then) => {
  if (!globals.MessageChannel) return false;
  const { port1, port2 } = new globals.MessageChannel();
  port1.onmessage = (): void => {
    port1.close();
    then();
  };
  port2.postMessage(0);
  return true;
};

const timeout: Wait = (then) => {
  const timer = globals.setTimeout;
  if (!timer || isFake(timer)) return false;
  timer(then, 0);
  return true;
};

const cheapWaits: Wait[] = [
  immediateOf(globals),
  message,
  (then) => immediateOf(builtinModule("node:timers"))(then),
];

function attempt(wait: Wait, then: () => void): boolean {
  try {
    return wait(then);
  } catch {
    return false; // Next.js edge has these functions, and throws when they are called.
  }
}

/**
 * Calls `then` after the event loop has had a turn, timers and I/O included. It is told whether the
 * wait was cheap: browsers hold a repeated `setTimeout` back by 4 ms.
 */
export function nextTurn(then: (cheap: boolean) => void): void {
  if (!timersEndWithRequest() && cheapWaits.some((wait) => attempt(wait, () => then(true)))) return;
  if (attempt(timeout, () => then(false))) return;
  // No real timer at all: finishing without a yield is better than never finishing.
  void Promise.resolve(false).then(then);
}
