// Asks Node, Bun or Deno for the facts from which the room for threads follows.

import type { ThreadRoom } from "../engine/threads/threads.js";
import { fromEnvironment, warnOnce } from "../host/environment.js";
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

function readMachine(): Machine {
  const os = nodeModule("os");
  // "0.20 0.18 0.12 1/80 11206" means 80 tasks.
  const tasks = /\/(\d+)/.exec(readSystemFile("/proc/loadavg"))?.[1];
  const residentKb = /VmRSS:\s*(\d+)/.exec(readSystemFile("/proc/self/status"))?.[1];
  return {
    cores: (os.availableParallelism ? os.availableParallelism() : os.cpus().length) || 1,
    rlimits: readRlimits(),
    cgroup: readCgroupLimits(readSystemFile),
    tasksInUse: Number(tasks ?? 0),
    residentBytes: 1024 * Number(residentKb ?? 0),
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

function measure(): ThreadRoom {
  const requested = requestedThreads();
  const noModules = whyNoNodeModules();
  if (noModules) return noRoom(noModules, requested);
  // A thread that starts without the process's flags would be outside the model.
  if (process.permission) return noRoom("Node's permission model is on", requested);
  const machine = readMachine();
  return {
    safe: safeThreads(machine),
    suggested: suggestedThreads(machine),
    requested,
    // In a vm context, as under Jest, Node's own functions come from another realm.
    sandboxed: !(nodeModule("os").cpus instanceof Function),
  };
}

export function threadRoom(): ThreadRoom {
  if (measured && Math.abs(now() - measured.at) < FRESH_MS) return measured.room;
  try {
    // This is not kept, so the restored process measures its own machine.
    if (isBuildingSnapshot()) return noRoom("a startup snapshot is being built");
    measured = { room: measure(), at: now() };
    return measured.room;
  } catch (error) {
    return noRoom(`the room for threads could not be measured: ${messageOf(error)}`);
  }
}

export function isBuildingSnapshot(): boolean {
  // A builder has no WebAssembly. Asking that first spares all others the load of a module.
  if (typeof WebAssembly === "object") return false;
  return Boolean(nodeModule("v8").startupSnapshot?.isBuildingSnapshot());
}
