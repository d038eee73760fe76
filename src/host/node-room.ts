// Asks Node, Bun or Deno for the facts from which the room for threads follows.
import { THREADS } from "../support/choices.js";
import { messageOf } from "../support/refusal.js";
import { readCgroupLimits } from "./cgroups.js";
import { fromEnvironment } from "./environment.js";
import { now } from "./event-loop.js";
import type { ThreadRoom } from "./host.js";
import { node } from "./node-imports.js";
import { readRlimits, readSystemFile } from "./rlimits.js";
import { safeThreads, suggestedThreads, type Machine } from "./thread-room.js";

/** Limits seldom change, and reading them takes a dozen files. */
const FRESH_MS = 10_000;

let measured: { room: ThreadRoom; at: number } | undefined;

function requestedThreads(): number | undefined {
  const count = fromEnvironment<number | "auto">("BCRYPT_THREADS", THREADS);
  return count === "auto" ? undefined : count;
}

function readMachine(): Machine {
  const os = node.os();
  const read = (path: string): string => readSystemFile(node.fs(), path);
  // "0.20 0.18 0.12 1/80 11206" means 80 tasks.
  const tasks = /\/(\d+)/.exec(read("/proc/loadavg"))?.[1];
  const residentKb = /VmRSS:\s*(\d+)/.exec(read("/proc/self/status"))?.[1];
  return {
    cores: (os.availableParallelism ? os.availableParallelism() : os.cpus().length) || 1,
    rlimits: readRlimits(node.fs()),
    cgroup: readCgroupLimits(read),
    tasksInUse: Number(tasks ?? 0),
    residentBytes: 1024 * Number(residentKb ?? 0),
  };
}

function noRoom(reason: string, requested?: number): ThreadRoom {
  const none = { count: 0, reason };
  return { safe: none, suggested: none, requested, sandboxed: false };
}

function measure(): ThreadRoom {
  const requested = requestedThreads();
  // A thread that starts without the process's flags would be outside the model.
  if (process.permission) return noRoom("Node's permission model is on", requested);
  const machine = readMachine();
  return {
    safe: safeThreads(machine),
    suggested: suggestedThreads(machine),
    requested,
    // In a vm context, as under Jest, Node's own functions come from another realm.
    sandboxed: !(node.os().cpus instanceof Function),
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
  return Boolean(node.v8().startupSnapshot?.isBuildingSnapshot());
}
