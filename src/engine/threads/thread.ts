// The thread's side of the protocol.
import { clock } from "../../host/event-loop.js";
import { selectKernel, type KernelChoice } from "../../kernel/select.js";
import { wipe, type Job } from "../job.js";
import { Scheduler } from "../scheduler.js";
import { IDLE_MS, type Order, type Reply, type Request } from "./protocol.js";
import { buffersOf, surrender, takeState } from "./moving.js";
import { reportOf } from "./report.js";

export interface Port {
  on(event: "message", listener: (request: Request) => void): void;
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
}

export function serve(port: Port): void {
  const jobs = new Map<number, Job>();
  let choice: KernelChoice = "wasm";
  const scheduler = new Scheduler(() => selectKernel(choice).kernel, clock);
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  // This is timed here, so that the calling thread holds no timer for a test runner to report.
  function restartIdleTimer(): void {
    clearTimeout(idleTimer);
    if (jobs.size === 0) idleTimer = setTimeout(() => port.postMessage({ type: "idle" }), IDLE_MS);
  }

  function forget(job: Job): void {
    wipe(job);
    jobs.delete(job.id);
    restartIdleTimer();
  }

  function use(kernel: KernelChoice): void {
    // The pool has already found room for this thread's WebAssembly memory.
    choice = kernel === "auto" ? "wasm" : kernel;
    port.postMessage({ type: "ready", kernel: reportOf(selectKernel(choice)) });
    restartIdleTimer();
  }

  function add(order: Order): void {
    const { id, iterations, salt, key, background, begun } = order;
    const arrivedAt = clock.now();
    const onStart = (time: number): void => {
      port.postMessage({ type: "started", id, waitedMs: time - arrivedAt });
    };
    const onProgress = (fraction: number): void => {
      port.postMessage({ type: "progress", id, fraction });
    };
    const onDigest = (digest: Uint8Array): void => {
      port.postMessage({ type: "digest", id, digest });
      forget(job);
    };
    const job: Job = { id, iterations, salt, key, background, begun, onDigest };
    if (order.wantsStart) job.onStart = onStart;
    if (order.wantsProgress) job.onProgress = onProgress;
    jobs.set(id, job);
    restartIdleTimer();
    scheduler.add(job);
  }

  function cancel(id: number): void {
    const job = jobs.get(id);
    if (!job) return;
    scheduler.cancel(job);
    forget(job);
  }

  function recall(): void {
    const returned = surrender(scheduler, selectKernel(choice).kernel.lanes);
    const moved = returned.map((job) => ({ id: job.id, begun: takeState(job) }));
    port.postMessage({ type: "returned", jobs: moved }, buffersOf(moved));
    returned.forEach(forget);
  }

  port.on("message", (request) => {
    if (request.type === "use") use(request.kernel);
    else if (request.type === "add") request.orders.forEach(add);
    else if (request.type === "cancel") cancel(request.id);
    else recall();
  });
}
