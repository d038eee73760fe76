/** A thread that runs the embedded worker program. */
export interface Thread<Request> {
  /** `transfer` moves to the thread, so no copy of it stays behind. */
  post(request: Request, transfer?: ArrayBuffer): void;
  /** Whether the process should stay alive for this thread. */
  hold(busy: boolean): void;
  stop(): void;
}

export interface Threads<Request, Reply> {
  cores(): number;
  /** Throws where threads are forbidden. `onEnd` can be called more than once. */
  start(onReply: (reply: Reply) => void, onEnd: (cause: unknown) => void): Thread<Request>;
}
