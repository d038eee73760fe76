import type { Thread } from "./host.js";
import { node } from "./node-imports.js";

/**
 * What a thread runs first. Deno 2.3 gives it no `require`. Deno 1 reads it as a URL and garbles
 * some characters, so the program itself travels as data.
 */
const BOOTSTRAP = `Promise.all(["worker_threads", "vm"].map((name) => {
  if (typeof require === "function") return require(name);
  return import("node:" + name);
})).then(([threads, vm]) => vm.runInThisContext(threads.workerData)(threads.parentPort));`;

export function startThread<Request, Reply>(
  program: string,
  onReply: (reply: Reply) => void,
  onEnd: (cause: unknown) => void,
): Thread<Request> {
  const { Worker } = node.workerThreads();
  // Without the empty execArgv and env, the user's preloads would run again in each thread.
  const worker = new Worker(BOOTSTRAP, {
    eval: true,
    workerData: `(${program})`,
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
