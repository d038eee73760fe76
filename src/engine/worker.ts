// The program of each thread. The build bundles it into a string, since bundlers lose worker files.
import { parentPort } from "node:worker_threads";
import { selectKernel, type KernelChoice } from "../kernel/select.js";
import type { Job } from "./job.js";
import { IDLE_MS, type Reply, type Request } from "./protocol.js";
import { Scheduler } from "./scheduler.js";

const jobs = new Map<number, Job>();
let choice: KernelChoice = "auto";
const scheduler = new Scheduler(() => selectKernel(choice).kernel);
let idleTimer: ReturnType<typeof setTimeout> | undefined;

function reply(message: Reply): void {
  parentPort!.postMessage(message);
}

function forget(job: Job): void {
  job.key.fill(0);
  jobs.delete(job.id);
  // Timed here, so that the calling thread holds no timer for a test runner to fake or report.
  if (jobs.size === 0) idleTimer = setTimeout(() => reply({ type: "idle" }), IDLE_MS);
}

function add(request: Extract<Request, { type: "add" }>): void {
  const { id, iterations, salt, key, wantsProgress } = request;
  const job: Job = {
    id,
    iterations,
    salt,
    key,
    onProgress: wantsProgress ? (fraction) => reply({ type: "progress", id, fraction }) : undefined,
    onDigest(digest) {
      reply({ type: "digest", id, digest });
      forget(job);
    },
  };
  clearTimeout(idleTimer);
  choice = request.kernel;
  jobs.set(id, job);
  scheduler.add(job);
}

parentPort!.on("message", (request: Request) => {
  if (request.type === "add") return add(request);
  const job = jobs.get(request.id);
  if (!job) return;
  scheduler.cancel(job);
  forget(job);
});
