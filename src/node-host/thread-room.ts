// How many threads fit beside the application. Going over a limit can abort the process, past any
// `catch`, so this is worked out before the first one starts.

import type { Bound } from "../engine/threads/threads.js";
import { ADDRESS_LIMIT } from "../host/host.js";
import type { CgroupLimits } from "./cgroups.js";
import { OUR_SHARE, WASM_ADDRESS_BYTES, type Rlimits } from "./rlimits.js";

export interface Machine {
  cores: number;
  rlimits: Rlimits;
  cgroup: CgroupLimits;
  /** Threads and processes of all users: no fewer than count towards our user's limit. */
  tasksInUse: number;
  /** Our own threads, which have already taken their part of the tasks and the memory. */
  ourThreads: number;
  /** Whether this process is one of several that `cluster` or pm2 runs. */
  hasSiblings: boolean;
}

const MB = 2 ** 20;

/** What one thread takes, rounded up from Node 18 to 26 and Deno. */
const THREAD = {
  addressBytes: 1024 * MB + WASM_ADDRESS_BYTES,
  dataBytes: 600 * MB,
  residentBytes: 16 * MB,
  openFiles: 4,
};

/** Node starts threads of its own later, for files and DNS, and aborts if it cannot. */
const TASKS_LEFT_FREE = 32;
/** The part of a container's free memory that threads may take by default. */
const MEMORY_SHARE = 1 / 4;
/** Each thread costs memory, and few servers need more. */
const DEFAULT_CAP = 8;
/** The other processes have pools of their own, on the same cores. */
const CAP_WITH_SIBLINGS = 2;

function lowest(bounds: Bound[]): Bound {
  const { count, reason } = bounds.reduce((low, bound) => (bound.count < low.count ? bound : low));
  return { count: Math.max(Math.floor(count), 0), reason };
}

export function safeThreads({ rlimits, cgroup, tasksInUse, ourThreads }: Machine): Bound {
  // The calling thread has a WebAssembly memory too.
  const addressBytes = rlimits.addressBytes * OUR_SHARE - WASM_ADDRESS_BYTES;
  return lowest([
    { count: addressBytes / THREAD.addressBytes, reason: ADDRESS_LIMIT },
    {
      count: (rlimits.dataBytes * OUR_SHARE) / THREAD.dataBytes,
      reason: "the data segment is limited (ulimit -d)",
    },
    {
      count: (rlimits.openFiles * OUR_SHARE) / THREAD.openFiles,
      reason: "open files are limited (ulimit -n)",
    },
    {
      count: (rlimits.tasks - tasksInUse + ourThreads - TASKS_LEFT_FREE) * OUR_SHARE,
      reason: "processes are limited (ulimit -u)",
    },
    {
      count: (cgroup.spareTasks + ourThreads - TASKS_LEFT_FREE) * OUR_SHARE,
      reason: "the container's processes are limited (pids.max)",
    },
  ]);
}

export function threadsByCpu({ cores, cgroup, hasSiblings }: Machine): number {
  const cap = hasSiblings ? CAP_WITH_SIBLINGS : DEFAULT_CAP;
  return Math.min(cores, Math.ceil(cgroup.cpus), cap);
}

export function suggestedThreads(machine: Machine): Bound {
  const { cgroup, ourThreads } = machine;
  const freeBytes = cgroup.freeBytes + ourThreads * THREAD.residentBytes;
  const byMemory = Math.floor((freeBytes * MEMORY_SHARE) / THREAD.residentBytes);
  if (byMemory < 1) return { count: 0, reason: "the container has too little memory" };
  return { count: Math.min(threadsByCpu(machine), byMemory) };
}
