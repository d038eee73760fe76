// Long work that is not bcrypt must leave the event loop free too, and end when it is aborted.
import { reasonOf, throwIfAborted, watch, type Signal } from "../engine/abort.js";
import { nextTurn } from "../engine/engine.js";
import { now } from "../host/event-loop.js";

/** Shared by all the loops that run, so that a burst of them holds a turn no longer than one does. */
const SLICE_MS = 2;
/** Ends a slice where the clock stands still. */
const SLICE_STEPS = 512;

let loops = 0;

/** To be awaited before each small step of a loop. */
export type Pause = () => Promise<void> | undefined;

export async function inSlices<Result>(
  signal: Signal | undefined,
  loop: (pause: Pause) => Promise<Result>,
): Promise<Result> {
  let steps = 0;
  let deadline = -Infinity;
  async function startSlice(): Promise<void> {
    await nextTurn();
    throwIfAborted(signal);
    steps = 0;
    deadline = now() + SLICE_MS / loops;
  }
  function pause(): Promise<void> | undefined {
    steps++;
    return steps < SLICE_STEPS && now() < deadline ? undefined : startSlice();
  }

  loops++;
  try {
    return await loop(pause);
  } finally {
    loops--;
  }
}

/** For work that cannot be stopped. It runs to its end, but nobody waits for it after an abort. */
export async function unlessAborted<Result>(
  signal: Signal | undefined,
  start: () => Result | PromiseLike<Result>,
): Promise<Result> {
  throwIfAborted(signal);
  if (!signal) return start();
  let unwatch!: () => void;
  const aborted = new Promise<never>((_, reject) => {
    unwatch = watch(signal, () => reject(reasonOf(signal)));
  });
  try {
    // A handler that threw would leave its continuation-local-storage context to other callers.
    const result = Promise.resolve().then(async () => start());
    return await Promise.race([aborted, result]);
  } finally {
    unwatch();
  }
}
