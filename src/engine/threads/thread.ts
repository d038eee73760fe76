// The thread's side of the protocol.
import { clock } from "../../host/event-loop.js";
import type { Kernel } from "../../kernel/kernel.js";
import { selectKernel, type KernelChoice } from "../../kernel/select.js";
import { wipe, type Job } from "../job.js";
import { Scheduler } from "../scheduler.js";
import { Slices } from "../slices.js";
import type { Order, Reply, Request } from "./protocol.js";
import { buffersOf, surrender, takeState } from "./moving.js";
import { reportOf } from "./report.js";

/** Only the pool's messages wait for a slice here. */
const SLICE_MS = 5;

export interface Port {
  on(event: "message", listener: (request: Request) => void): void;
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
}

export function serve(port: Port): void {
  // They are few, and a Map that lives long would fill the old generation with its tables.
  let jobs: Job[] = [];
  let choice: KernelChoice = "wasm";
  const chosenKernel = (): Kernel => selectKernel(choice).kernel;
  const scheduler = new Scheduler(chosenKernel, clock, new Slices(SLICE_MS));
  let reported: Kernel | undefined;
  let idleMs = 0;
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  // This is timed here, so that the calling thread holds no timer for a test runner to report.
  function restartIdleTimer(): void {
    clearTimeout(idleTimer);
    if (jobs.length > 0) return;
    idleTimer = setTimeout(() => port.postMessage({ type: "idle" }), idleMs);
  }

  function forget(job: Job): void {
    wipe(job);
    jobs = jobs.filter((other) => other !== job);
    restartIdleTimer();
  }

  function reportIfChanged(): void {
    const selection = selectKernel(choice);
    if (selection.kernel === reported) return;
    reported = selection.kernel;
    port.postMessage({ type: "ready", kernel: reportOf(selection) });
  }

  function use(kernel: KernelChoice, givenIdleMs: number): void {
    idleMs = givenIdleMs;
    // The pool has already found room for this thread's WebAssembly memory.
    choice = kernel === "auto" ? "wasm" : kernel;
    reported = undefined;
    reportIfChanged();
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
      reportIfChanged();
    };
    const job: Job = { id, iterations, salt, key, background, begun, onDigest };
    if (order.wantsStart) job.onStart = onStart;
    if (order.wantsProgress) job.onProgress = onProgress;
    jobs.push(job);
    restartIdleTimer();
    scheduler.add(job);
  }

  function cancel(id: number): void {
    const job = jobs.find((each) => each.id === id);
    if (!job) return;
    scheduler.cancel(job);
    forget(job);
  }

  function recall(): void {
    const returned = surrender(scheduler, chosenKernel().lanes);
    const moved = returned.map((job) => ({ id: job.id, begun: takeState(job) }));
    port.postMessage({ type: "returned", jobs: moved }, buffersOf(moved));
    returned.forEach(forget);
  }

  port.on("message", (request) => {
    if (request.type === "use") use(request.kernel, request.idleMs);
    else if (request.type === "add") request.orders.forEach(add);
    else if (request.type === "cancel") cancel(request.id);
    else recall();
  });
}
