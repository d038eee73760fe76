/** The part of `AbortSignal` that is used, so that these types need neither the DOM's nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
}

const watchers = new WeakMap<Signal, Set<() => void>>();

/**
 * Calls `watcher` on abort, until the returned function is called. A signal gets one listener
 * however many jobs share it, since Node warns of a leak past ten.
 */
export function watch(signal: Signal, watcher: () => void): () => void {
  const all = watchers.get(signal) ?? new Set();
  if (!watchers.has(signal)) {
    watchers.set(signal, all);
    signal.addEventListener("abort", () => all.forEach((each) => each()));
  }
  all.add(watcher);
  return () => all.delete(watcher);
}
