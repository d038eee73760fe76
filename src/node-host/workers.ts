// A thread's program is text inside the library, since bundlers lose worker files.
import type { Readable } from "node:stream";
import { THREAD_PROGRAM } from "build:thread-program";
import { PI_WORDS } from "../bcrypt/generated.js";
import type { Reply, Thread } from "../engine/threads/protocol.js";
import { WASM_MODULES } from "../kernel/modules.generated.js";
import { checkDescriptors } from "./deno.js";
import { nodeModule } from "./modules.js";
import { mayBeAmd } from "./processor.js";

/**
 * What a thread runs first. Deno 2.3 gives it no `require`. Deno 1 reads it as a URL and garbles
 * some characters, so the program itself travels as data.
 */
const BOOTSTRAP = `Promise.all(["worker_threads", "vm"].map((name) => {
  if (typeof require === "function") return require(name);
  return import("node:" + name);
})).then(([{ workerData, parentPort }, vm]) => {
  vm.runInThisContext(workerData.program)(parentPort, workerData);
});`;

/**
 * An application may read every worker's output, and asking a thread for some would hold the process
 * open. Ours prints nothing, so it is never asked. Older Deno has no such streams.
 */
function keepSilent(output: Readable | null): void {
  if (output) output._read = (): void => undefined;
}

export function startThread(
  onReply: (reply: Reply) => void,
  onEnd: (cause: unknown) => void,
): Thread {
  const { Worker } = nodeModule("worker_threads");
  checkDescriptors();
  const worker = new Worker(BOOTSTRAP, {
    eval: true,
    workerData: { program: THREAD_PROGRAM, PI_WORDS, WASM_MODULES, mayBeAmd: mayBeAmd() },
    // Without `execArgv` and `env`, the user's preloads would run again in each thread.
    execArgv: [],
    env: {},
    // Without these flags, Node would listen on the process's streams and make a pipe non-blocking.
    stdout: true,
    stderr: true,
    // A thread keeps few objects, so a larger young generation would hold only garbage.
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
  });
  // Some bundlers put in a class that does nothing.
  if (!(worker.threadId > 0)) throw new Error("this runtime's Worker is not a real one");
  [worker.stdout, worker.stderr].forEach(keepSilent);
  worker.on("message", onReply);
  worker.on("messageerror", onEnd);
  worker.on("error", onEnd);
  worker.on("exit", (code) => onEnd(`it exited with code ${code}`));
  worker.unref(); // `unref` comes last, since a listener for messages holds the process again.

  /** A failure is reported later, so that the pool is never called from inside its own call. */
  function guarded(action: () => unknown): void {
    new Promise((resolve) => resolve(action())).catch(onEnd);
  }
  return {
    post: (request, transfer = []) => guarded(() => worker.postMessage(request, transfer)),
    keepAlive: (busy) => guarded(() => (busy ? worker.ref() : worker.unref())),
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
