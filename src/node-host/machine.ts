// Asks Node, Bun or Deno for the facts from which the capacity for threads follows.
import type { ThreadCapacity } from "../engine/threads/protocol.js";
import { fromEnvironment, variableText, warnOnce } from "../host/environment.js";
import { now } from "../host/event-loop.js";
import { isIsolated } from "../host/runtime.js";
import { messageOf } from "../support/error.js";
import { THREADS } from "../support/validate.js";
import { safeThreads, suggestedThreads, threadsByCpu, type Machine } from "./capacity.js";
import { readCgroupLimits } from "./cgroup.js";
import { whyDenoCannotCheck } from "./deno.js";
import { readRlimits, readSystemFile } from "./limits.js";
import { nodeModule } from "./modules.js";

/** Limits seldom change, and reading them takes a dozen files. */
const FRESH_MS = 10_000;

let measured: { capacity: ThreadCapacity; at: number } | undefined;

function requestedThreads(): number | undefined {
  const count = fromEnvironment<number | "auto">("BCRYPT_THREADS", THREADS);
  return count === "auto" ? undefined : count;
}

function isClustered(): boolean {
  if (variableText("pm_id") !== undefined) return true;
  // Only a child process has `send`. Checking that first spares others the load of `cluster`.
  return process.send !== undefined && nodeModule("cluster").isWorker;
}

/** The cores that the process may run on. Linux lists them as in "0-3,8". */
function allowedCores(): number {
  const list = /^Cpus_allowed_list:\s*(\S+)/m.exec(readSystemFile("/proc/self/status"))?.[1];
  if (!list) return Infinity;
  const ranges = list.split(",").map((range) => range.split("-").map(Number));
  return ranges.reduce((sum, [first, last = first]) => sum + last - first + 1, 0);
}

function countCores(quota: number): number {
  const os = nodeModule("os");
  // Newer runtimes round a CPU quota down in this count, which would lose a part of it.
  if (os.availableParallelism && quota === Infinity) return os.availableParallelism();
  return Math.min(os.cpus().length, allowedCores()) || 1;
}

function readMachine(ownThreads: number): Machine {
  const cgroup = readCgroupLimits(readSystemFile);
  // "0.20 0.18 0.12 1/80 11206" means 80 tasks.
  const tasks = /\/(\d+)/.exec(readSystemFile("/proc/loadavg"))?.[1];
  return {
    cores: countCores(cgroup.cpus),
    rlimits: readRlimits(),
    cgroup,
    tasksInUse: Number(tasks ?? 0),
    ownThreads,
    isClustered: isClustered(),
  };
}

function noCapacity(reason: string, requested?: number): ThreadCapacity {
  const none = { count: 0, reason };
  return { safe: none, suggested: none, byCpu: Infinity, requested, sandboxed: false };
}

/** Only a bundle lacks Node's modules. Its maker can mend that, and so gets a warning. */
function whyNoNodeModules(): string | undefined {
  try {
    nodeModule("os");
    return undefined;
  } catch (error) {
    warnOnce(`bcrypt runs without threads. ${messageOf(error)}`);
    return messageOf(error);
  }
}

/** In a `vm` context, as under Jest, Node's own functions come from another realm. */
function isInVmContext(): boolean {
  // The global `Function` would not show that, since a context can be given its host's.
  return Object.getPrototypeOf(nodeModule("os").cpus) !== Object.getPrototypeOf(isInVmContext);
}

function measure(ownThreads: number): ThreadCapacity {
  const requested = requestedThreads();
  const noModules = whyNoNodeModules();
  if (noModules) return noCapacity(noModules, requested);
  // A thread that starts without the process's flags would be outside the model.
  if (process.permission) return noCapacity("Node's permission model is on", requested);
  const inDeno = whyDenoCannotCheck();
  if (inDeno) return noCapacity(inDeno, requested);
  const machine = readMachine(ownThreads);
  return {
    safe: safeThreads(machine),
    suggested: suggestedThreads(machine),
    byCpu: threadsByCpu(machine),
    requested,
    sandboxed: isIsolated || isInVmContext(),
  };
}

export function threadCapacity(ownThreads: number): ThreadCapacity {
  if (measured && Math.abs(now() - measured.at) < FRESH_MS) return measured.capacity;
  try {
    // This answer is not cached, so the restored process measures its own machine.
    if (isBuildingSnapshot()) return noCapacity("a startup snapshot is being built");
    measured = { capacity: measure(ownThreads), at: now() };
    return measured.capacity;
  } catch (error) {
    // A moment without file descriptors is no reason to end threads that work.
    if (measured) return measured.capacity;
    return noCapacity(`the host's limits on threads could not be read: ${messageOf(error)}`);
  }
}

export function isBuildingSnapshot(): boolean {
  // A snapshot's builder has no WebAssembly. Checking that first spares others the load of `v8`.
  if (typeof WebAssembly === "object") return false;
  return Boolean(nodeModule("v8").startupSnapshot?.isBuildingSnapshot());
}
