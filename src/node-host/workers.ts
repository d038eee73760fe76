// A thread's program is text inside the library, since bundlers lose worker files.
import { THREAD_PROGRAM } from "build:thread-program";
import type { Reply } from "../engine/threads/protocol.js";
import type { Thread } from "../engine/threads/threads.js";
import { nodeModule } from "./modules.js";

/**
 * What a thread runs first. Deno 2.3 gives it no `require`. Deno 1 reads it as a URL and garbles
 * some characters, so the program itself travels as data.
 */
const BOOTSTRAP = `Promise.all(["worker_threads", "vm"].map((name) => {
  if (typeof require === "function") return require(name);
  return import("node:" + name);
})).then(([threads, vm]) => vm.runInThisContext(threads.workerData)(threads.parentPort));`;

export function startThread(
  onReply: (reply: Reply) => void,
  onEnd: (cause: unknown) => void,
): Thread {
  const { Worker } = nodeModule("worker_threads");
  // Without the empty execArgv and env, the user's preloads would run again in each thread.
  const worker = new Worker(BOOTSTRAP, {
    eval: true,
    workerData: THREAD_PROGRAM,
    execArgv: [],
    env: {},
  });
  // Some bundlers put in a class that does nothing.
  if (!(worker.threadId > 0)) throw new Error("this runtime's Worker is not a real one");
  worker.on("message", onReply);
  worker.on("messageerror", onEnd);
  worker.on("error", onEnd);
  worker.on("exit", (code) => onEnd(`it exited with code ${code}`));
  worker.unref(); // Only now, since a listener for messages holds the process again.

  /** A failure is told later, so that the pool is never called from inside its own call. */
  function guarded(action: () => unknown): void {
    new Promise((resolve) => resolve(action())).catch(onEnd);
  }
  return {
    post: (request, transfer = []) => guarded(() => worker.postMessage(request, transfer)),
    hold: (busy) => guarded(() => (busy ? worker.ref() : worker.unref())),
    stop: () => guarded(() => worker.terminate()),
  };
}

/** Deno's global `setTimeout` gives a number, which cannot let go of the process. */
export function after(milliseconds: number, then: () => void): () => void {
  const timers = nodeModule("timers");
  // A test may have put in a stub that returns nothing.
  const timer = timers.setTimeout(then, milliseconds)?.unref();
  return () => timers.clearTimeout(timer);
}
