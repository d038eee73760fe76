// The thread's side of the protocol.
import { clock } from "../../host/event-loop.js";
import { portableHost, useHost } from "../../host/runtime.js";
import type { Kernel } from "../../kernel/kernel.js";
import { selectKernel, type KernelChoice } from "../../kernel/select.js";
import { wipe, type Job } from "../job.js";
import { Scheduler, SliceTimer } from "../scheduler.js";
import { buffersOf, takeState, type JobMessage, type Reply, type Request } from "./protocol.js";

/** A thread's slices can be long, since only the pool's messages wait for them. */
const SLICE_MS = 5;

export interface Port {
  on(event: "message", listener: (request: Request) => void): void;
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
}

/** A thread reads no file, so the calling thread tells it about the processor. */
export function serve(port: Port, mayBeAmd: boolean): void {
  useHost({ ...portableHost, mayBeAmd: () => mayBeAmd });
  // A thread holds few jobs, and a long-lived Map would grow V8's old generation.
  let jobs: Job[] = [];
  let choice: KernelChoice = "wasm";
  const chosenKernel = (): Kernel => selectKernel(choice).kernel;
  const scheduler = new Scheduler(chosenKernel, clock, new SliceTimer(SLICE_MS));
  let reported: Kernel | undefined;
  let idleMs = 0;
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  // The thread times its own idleness, so that no test runner finds a timer on the calling one.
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
    const { kernel, fallback } = selectKernel(choice);
    if (kernel === reported) return;
    reported = kernel;
    const { name, form, lanes } = kernel;
    port.postMessage({ type: "ready", kernel: { name, form, lanes, fallback } });
  }

  function use(kernel: KernelChoice, givenIdleMs: number): void {
    idleMs = givenIdleMs;
    // The pool has already found room for this thread's WebAssembly memory.
    choice = kernel === "auto" ? "wasm" : kernel;
    reported = undefined;
    reportIfChanged();
    restartIdleTimer();
  }

  function add(message: JobMessage): void {
    const { id, iterations, salt, key, background, checkpoint } = message;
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
    const job: Job = { id, iterations, salt, key, background, checkpoint, onDigest };
    if (message.reportsStart) job.onStart = onStart;
    if (message.reportsProgress) job.onProgress = onProgress;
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
    const returned = scheduler.removeExcess(chosenKernel().lanes);
    const moved = returned.map((job) => ({ id: job.id, checkpoint: takeState(job) }));
    port.postMessage({ type: "returned", jobs: moved }, buffersOf(moved));
    returned.forEach(forget);
  }

  port.on("message", (request) => {
    if (request.type === "use") use(request.kernel, request.idleMs);
    else if (request.type === "add") request.jobs.forEach(add);
    else if (request.type === "cancel") cancel(request.id);
    else recall();
  });
}
