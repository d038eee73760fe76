import * as os from "node:os";
import { Worker } from "node:worker_threads";
import type { Threads } from "./threads.js";

export function nodeThreads<Request, Reply>(program: string): Threads<Request, Reply> {
  return {
    cores: () => (os.availableParallelism ? os.availableParallelism() : os.cpus().length) || 1,

    start(onReply, onEnd) {
      // Without the empty execArgv and env, the user's preloads would run again in each thread.
      const worker = new Worker(program, { eval: true, execArgv: [], env: {} });
      worker.on("message", onReply);
      worker.on("messageerror", onEnd);
      worker.on("error", onEnd);
      worker.on("exit", (code) => onEnd(`it exited with code ${code}`));
      return {
        post: (request, transfer) => worker.postMessage(request, transfer ? [transfer] : []),
        hold: (busy) => void (busy ? worker.ref() : worker.unref()),
        stop: () => void worker.terminate(),
      };
    },
  };
}

/** The raw text of `BCRYPT_THREADS`. */
export function threadsVariable(): string | undefined {
  try {
    // Without permission Deno would throw, or on a terminal stop to ask.
    const { Deno } = globalThis as {
      Deno?: { permissions: { querySync(what: object): { state: string } } };
    };
    const permission = Deno?.permissions.querySync({ name: "env", variable: "BCRYPT_THREADS" });
    return permission && permission.state !== "granted" ? undefined : process.env.BCRYPT_THREADS;
  } catch {
    return undefined;
  }
}
