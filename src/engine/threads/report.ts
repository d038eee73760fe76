// What the threads add to `status()`.

import type { Kernel } from "../../kernel/kernel.js";
import type { Selection } from "../../kernel/select.js";
import type { Status } from "../status.js";

/** What a thread says of its kernel. */
export interface KernelReport {
  name: Kernel["name"];
  form: string;
  lanes: number;
  fallback: string | undefined;
}

export interface ThreadsReport {
  alive: number;
  kernels: KernelReport[];
  limit: number;
  deaths: number;
  fallback: string | undefined;
}

export function reportOf({ kernel, fallback }: Selection): KernelReport {
  return { name: kernel.name, form: kernel.form, lanes: kernel.lanes, fallback };
}

export function withThreads(own: Status, threads: ThreadsReport): Status {
  // Threads hear of a new choice by message, so a report may be of the last one. Only a thread that
  // could not have the calling thread's WebAssembly makes a difference.
  const fellBack = threads.kernels.find(({ fallback }) => fallback);
  const inThread = own.kernel === "wasm" ? fellBack?.fallback : undefined;
  const threadLanes = threads.kernels.reduce((sum, { lanes }) => sum + lanes, 0);
  const forms = threads.kernels.map(({ form }) => form);
  return {
    ...own,
    kernel: inThread ? "js" : own.kernel,
    kernelFallback: inThread ? `in a thread, ${inThread}` : own.kernelFallback,
    kernelForms: forms.length > 0 ? forms : own.kernelForms,
    threads: threads.alive,
    threadKernels: threads.kernels.map(({ name }) => name),
    maxThreads: threads.limit,
    threadFallback: threads.fallback ?? null,
    lanes: threadLanes || own.lanes,
    threadDeaths: threads.deaths,
  };
}
