// What the pool needs of a runtime's threads.
import type { Reply, Request } from "./protocol.js";

/** A number of threads, and what sets it. */
export interface Bound {
  count: number;
  reason?: string;
}

export interface ThreadRoom {
  /** More than this could end the process, so no setting raises it. */
  safe: Bound;
  /** What the cores and the memory suit. */
  suggested: Bound;
  /** What the cores alone suit, and so the most that more free memory could allow. */
  byCpu: number;
  /** What the environment asks for. */
  requested: number | undefined;
  /** Whether this copy of the library may be one of many in its process, each with a pool. */
  sandboxed: boolean;
}

export interface Threads {
  /** The count includes the `running` threads that the pool already has. */
  room(running: number): ThreadRoom;
  /** A timer that never keeps the process alive. Returns a function that cancels it. */
  after(milliseconds: number, then: () => void): () => void;
  /**
   * Starts a thread that runs `serve`. It may throw, and the thread may never say a word. `onEnd`
   * can be called more than once.
   */
  start(onReply: (reply: Reply) => void, onEnd: (cause: unknown) => void): Thread;
}

/** None of these throws. */
export interface Thread {
  /** `transfer` moves to the thread, so no copy of it stays behind. */
  post(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether the process should stay alive for this thread. At first it does not. */
  hold(busy: boolean): void;
  stop(): void;
}
