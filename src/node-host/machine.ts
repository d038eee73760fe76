// Asks Node, Bun or Deno for the facts from which the room for threads follows.

import type { ThreadRoom } from "../engine/threads/threads.js";
import { fromEnvironment, variableText, warnOnce } from "../host/environment.js";
import { now } from "../host/event-loop.js";
import { THREADS } from "../support/choices.js";
import { messageOf } from "../support/refusal.js";
import { readCgroupLimits } from "./cgroups.js";
import { nodeModule } from "./modules.js";
import { readRlimits } from "./rlimits.js";
import { readSystemFile } from "./system-files.js";
import { safeThreads, suggestedThreads, type Machine } from "./thread-room.js";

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

function readMachine(ourThreads: number): Machine {
  const os = nodeModule("os");
  // "0.20 0.18 0.12 1/80 11206" means 80 tasks.
  const tasks = /\/(\d+)/.exec(readSystemFile("/proc/loadavg"))?.[1];
  return {
    cores: (os.availableParallelism ? os.availableParallelism() : os.cpus().length) || 1,
    rlimits: readRlimits(),
    cgroup: readCgroupLimits(readSystemFile),
    tasksInUse: Number(tasks ?? 0),
    ourThreads,
    hasSiblings: hasSiblings(),
  };
}

function noRoom(reason: string, requested?: number): ThreadRoom {
  const none = { count: 0, reason };
  return { safe: none, suggested: none, requested, sandboxed: false };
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

function measure(ourThreads: number): ThreadRoom {
  const requested = requestedThreads();
  const noModules = whyNoNodeModules();
  if (noModules) return noRoom(noModules, requested);
  // A thread that starts without the process's flags would be outside the model.
  if (process.permission) return noRoom("Node's permission model is on", requested);
  const machine = readMachine(ourThreads);
  return {
    safe: safeThreads(machine),
    suggested: suggestedThreads(machine),
    requested,
    // In a vm context, as under Jest, Node's own functions come from another realm.
    sandboxed: !(nodeModule("os").cpus instanceof Function),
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
