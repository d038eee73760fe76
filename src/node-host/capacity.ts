// How many threads fit beside the application. Going over a limit can abort the process, past any
// `catch`, so this is worked out before the first one starts.
import type { ThreadCount } from "../engine/threads/protocol.js";
import { ADDRESS_LIMIT } from "../host/runtime.js";
import type { CgroupLimits } from "./cgroup.js";
import { MAX_SHARE, WASM_ADDRESS_BYTES, type Rlimits } from "./limits.js";

export interface Machine {
  cores: number;
  rlimits: Rlimits;
  cgroup: CgroupLimits;
  /** The threads and processes of all users, which bounds those that count towards `ulimit -u`. */
  tasksInUse: number;
  /** The pool's running threads, which have already taken their part of the tasks and the memory. */
  ownThreads: number;
  /** Whether this process is one of several that `cluster` or pm2 runs. */
  isClustered: boolean;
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
/** The other processes of a cluster have pools of their own, on the same cores. */
const CLUSTERED_CAP = 2;

export function safeThreads({ rlimits, cgroup, tasksInUse, ownThreads }: Machine): ThreadCount {
  let safe: ThreadCount = { count: Infinity };
  function limit(available: number, perThread: number, reason: string): void {
    const count = Math.max(Math.floor((available * MAX_SHARE) / perThread), 0);
    if (count < safe.count) safe = { count, reason };
  }
  // The calling thread has a WebAssembly memory too.
  limit(rlimits.addressBytes - WASM_ADDRESS_BYTES / MAX_SHARE, THREAD.addressBytes, ADDRESS_LIMIT);
  limit(rlimits.dataBytes, THREAD.dataBytes, "the data segment is limited (ulimit -d)");
  limit(rlimits.openFiles, THREAD.openFiles, "open files are limited (ulimit -n)");
  const reserved = TASKS_LEFT_FREE - ownThreads;
  limit(rlimits.tasks - tasksInUse - reserved, 1, "processes are limited (ulimit -u)");
  limit(cgroup.spareTasks - reserved, 1, "the container's processes are limited (pids.max)");
  return safe;
}

export function threadsByCpu({ cores, cgroup, isClustered }: Machine): number {
  const cap = isClustered ? CLUSTERED_CAP : DEFAULT_CAP;
  return Math.min(cores, Math.ceil(cgroup.cpus), cap);
}

export function suggestedThreads(machine: Machine): ThreadCount {
  const { cgroup, ownThreads } = machine;
  const freeBytes = cgroup.freeBytes + ownThreads * THREAD.residentBytes;
  const byMemory = Math.floor((freeBytes * MEMORY_SHARE) / THREAD.residentBytes);
  if (byMemory < 1) return { count: 0, reason: "the container has too little memory" };
  return { count: Math.min(threadsByCpu(machine), byMemory) };
}
