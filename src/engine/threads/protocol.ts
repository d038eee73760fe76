// The contract between the pool, its threads and the runtime that starts them.
import type { Input } from "../../bcrypt/eksblowfish.js";
import { KEY_BYTES, wipeableBytes } from "../../bcrypt/key.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { KernelChoice } from "../../kernel/select.js";
import type { Checkpoint, Job } from "../job.js";

/** A number of threads, and the limit that sets it. */
export interface ThreadCount {
  count: number;
  reason?: string;
}

export interface ThreadCapacity {
  /** More threads than this could abort the process, so no setting raises it. */
  safe: ThreadCount;
  /** The default number, from the cores and the free memory. */
  suggested: ThreadCount;
  /** The default number from the cores alone, which more free memory could not raise. */
  byCpu: number;
  /** The value of `BCRYPT_THREADS`. */
  requested: number | undefined;
  /** Whether this copy of the library may be one of many in its process, each with a pool. */
  sandboxed: boolean;
}

export interface Threads {
  /** The capacity includes the `running` threads that the pool already has. */
  capacity(running: number): ThreadCapacity;
  /** Sets a timer that never keeps the process alive. Returns a function that cancels it. */
  after(milliseconds: number, then: () => void): () => void;
  /** Starts a thread. The call may throw, the thread may stay silent, and `onEnd` may repeat. */
  start(onReply: (reply: Reply) => void, onEnd: (cause: unknown) => void): Thread;
}

/** No method of a thread throws. */
export interface Thread {
  /** `transfer` moves to the thread, so no copy of it stays behind. */
  post(request: Request, transfer?: ArrayBuffer[]): void;
  /** Sets whether the process stays alive for this thread. At first it does not. */
  keepAlive(busy: boolean): void;
  stop(): void;
}

export interface KernelReport extends Pick<Kernel, "name" | "form" | "lanes"> {
  fallback: string | undefined;
}

export interface MovedJob {
  id: number;
  checkpoint: Checkpoint | undefined;
}

export interface JobMessage extends Input, MovedJob {
  background: boolean;
  reportsStart: boolean;
  reportsProgress: boolean;
}

/** The pool's messages. Of a password, only the 72 key bytes and the state made from them cross. */
export type Request =
  /** "use" comes first, and again when the setting changes. The thread answers "ready". */
  | { type: "use"; kernel: KernelChoice; idleMs: number }
  /** Jobs that arrive together travel together, so that they start in their lanes together. */
  | { type: "add"; jobs: JobMessage[] }
  | { type: "cancel"; id: number }
  /** "recall" asks for the jobs that have no lane. The thread answers "returned". */
  | { type: "recall" };

/** A thread's messages. */
export type Reply =
  /** "ready" is sent again when the thread has changed its kernel. */
  | { type: "ready"; kernel: KernelReport }
  /** "started" gives a duration, since threads may not share a clock. */
  | { type: "started"; id: number; waitedMs: number }
  | { type: "progress"; id: number; fraction: number }
  | { type: "digest"; id: number; digest: Uint8Array }
  | { type: "returned"; jobs: MovedJob[] }
  /** The thread has had no job for `idleMs`. */
  | { type: "idle" };

/** A copy crosses, since the job keeps its key until the digest is in, in case the thread dies. */
export function copyOfKey(job: Job): Int32Array<ArrayBuffer> {
  const copy = new Int32Array(wipeableBytes(KEY_BYTES).buffer);
  copy.set(job.key);
  return copy;
}

/** Moves a job's state to a new array, since transferring an array makes it unusable. */
export function takeState(job: Job): Checkpoint | undefined {
  const { checkpoint } = job;
  if (!checkpoint) return undefined;
  const state = checkpoint.state.slice();
  checkpoint.state.fill(0);
  job.checkpoint = undefined;
  return { state, remaining: checkpoint.remaining };
}

/** Lists the buffers to transfer with a message, so that no copy of a state stays behind. */
export function buffersOf(moved: MovedJob[]): ArrayBuffer[] {
  const started = moved.filter(({ checkpoint }) => checkpoint);
  return started.map(({ checkpoint }) => checkpoint!.state.buffer as ArrayBuffer);
}
