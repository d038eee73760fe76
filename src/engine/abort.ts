import { withName } from "../support/error.js";

/** The part of `AbortSignal` that is used, so that these types need neither the DOM's nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener?(type: "abort", listener: () => void): void;
}

/** Signals in React Native and in Node before 16.14 have no reason. */
export function reasonOf({ reason }: Signal): unknown {
  if (reason !== undefined) return reason;
  return withName(new Error("The operation was aborted"), "AbortError");
}

export function throwIfAborted(signal: Signal | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

const watches = new WeakMap<Signal, { watchers: Set<() => void>; listener: () => void }>();

function startWatching(signal: Signal): void {
  const watchers = new Set<() => void>();
  const listener = (): void => watchers.forEach((watcher) => watcher());
  signal.addEventListener("abort", listener);
  watches.set(signal, { watchers, listener });
}

/**
 * Calls `watcher` on abort, until the returned function is called. A signal gets one listener
 * however many jobs share it, since Node warns of a leak past ten. That listener goes with the last
 * job, since Node never frees a signal from `AbortSignal.any` that has one.
 */
export function watch(signal: Signal, watcher: () => void): () => void {
  if (!watches.has(signal)) startWatching(signal);
  const { watchers, listener } = watches.get(signal)!;
  watchers.add(watcher);
  return () => {
    watchers.delete(watcher);
    if (watchers.size > 0) return;
    watches.delete(signal);
    signal.removeEventListener?.("abort", listener);
  };
}
