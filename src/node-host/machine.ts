// Asks Node, Bun or Deno for the facts from which the room for threads follows.

import type { ThreadRoom } from "../engine/threads/threads.js";
import { fromEnvironment, variableText, warnOnce } from "../host/environment.js";
import { now } from "../host/event-loop.js";
import { isIsolated } from "../host/globals.js";
import { THREADS } from "../support/choices.js";
import { messageOf } from "../support/refusal.js";
import { readCgroupLimits } from "./cgroups.js";
import { whyDenoHasNoRoom } from "./deno.js";
import { nodeModule } from "./modules.js";
import { readRlimits } from "./rlimits.js";
import { readSystemFile } from "./system-files.js";
import { safeThreads, suggestedThreads, threadsByCpu, type Machine } from "./thread-room.js";

/** Limits seldom change, and reading them takes a dozen files. */
const FRESH_MS = 10_000;

let measured: { room: ThreadRoom; at: number } | undefined;

function requestedThreads(): number | undefined {
  const count = fromEnvironment<number | "auto">("BCRYPT_THREADS", THREADS);
  return count === "auto" ? undefined : count;
}

function hasSiblings(): boolean {
  if (variableText("pm_id") !== undefined) return true;
  // Only a child process can send. Asking that first spares all others the load of a module.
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

function readMachine(ourThreads: number): Machine {
  const cgroup = readCgroupLimits(readSystemFile);
  // "0.20 0.18 0.12 1/80 11206" means 80 tasks.
  const tasks = /\/(\d+)/.exec(readSystemFile("/proc/loadavg"))?.[1];
  return {
    cores: countCores(cgroup.cpus),
    rlimits: readRlimits(),
    cgroup,
    tasksInUse: Number(tasks ?? 0),
    ourThreads,
    hasSiblings: hasSiblings(),
  };
}

function noRoom(reason: string, requested?: number): ThreadRoom {
  const none = { count: 0, reason };
  return { safe: none, suggested: none, byCpu: Infinity, requested, sandboxed: false };
}

/** Only a bundle lacks this module. Its maker can mend that, and so is told. */
function whyNoNodeModules(): string | undefined {
  try {
    nodeModule("os");
    return undefined;
  } catch (error) {
    warnOnce(`bcrypt runs without threads. ${messageOf(error)}`);
    return messageOf(error);
  }
}

/** There, as under Jest, Node's own functions come from another realm than ours. */
function isInVmContext(): boolean {
  // The global `Function` would not show that, since a context can be given its host's.
  return Object.getPrototypeOf(nodeModule("os").cpus) !== Object.getPrototypeOf(isInVmContext);
}

function measure(ourThreads: number): ThreadRoom {
  const requested = requestedThreads();
  const noModules = whyNoNodeModules();
  if (noModules) return noRoom(noModules, requested);
  // A thread that starts without the process's flags would be outside the model.
  if (process.permission) return noRoom("Node's permission model is on", requested);
  const inDeno = whyDenoHasNoRoom();
  if (inDeno) return noRoom(inDeno, requested);
  const machine = readMachine(ourThreads);
  return {
    safe: safeThreads(machine),
    suggested: suggestedThreads(machine),
    byCpu: threadsByCpu(machine),
    requested,
    sandboxed: isIsolated || isInVmContext(),
  };
}

export function threadRoom(ourThreads: number): ThreadRoom {
  if (measured && Math.abs(now() - measured.at) < FRESH_MS) return measured.room;
  try {
    // This is not kept, so the restored process measures its own machine.
    if (isBuildingSnapshot()) return noRoom("a startup snapshot is being built");
    measured = { room: measure(ourThreads), at: now() };
    return measured.room;
  } catch (error) {
    // A moment without file descriptors is no reason to end threads that work.
    if (measured) return measured.room;
    return noRoom(`the room for threads could not be measured: ${messageOf(error)}`);
  }
}

export function isBuildingSnapshot(): boolean {
  // A builder has no WebAssembly. Asking that first spares all others the load of a module.
  if (typeof WebAssembly === "object") return false;
  return Boolean(nodeModule("v8").startupSnapshot?.isBuildingSnapshot());
}
