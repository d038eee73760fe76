// Work that is not bcrypt, made to yield to the event loop and to a signal.
import { reasonOf, throwIfAborted, watch, type Signal } from "../engine/abort.js";
import { nextTurn } from "../engine/engine.js";
import { now } from "../host/event-loop.js";

/** All running loops share one slice, so a burst of them holds a turn no longer than one does. */
const SLICE_MS = 2;
/** A count of steps ends a slice where the clock stands still. */
const SLICE_STEPS = 512;

let loops = 0;

/** A loop awaits this before each small step, so that the event loop can turn. */
type Pause = () => Promise<void> | undefined;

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

/** Awaits work that cannot be stopped. After an abort the work runs on, but nobody waits for it. */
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
