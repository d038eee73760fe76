/** All that the library asks of the place where it runs. */
export interface Host {
  /** Copies of one build share an engine only if they have the same host. */
  readonly name: string;

  webCrypto(): Crypto | undefined;
  nodeCrypto(): typeof import("node:crypto") | undefined;

  /** In milliseconds. It may stand still, as on Cloudflare during computation. */
  now(): number;
  /**
   * Calls `then` after the event loop has had a turn, timers and I/O included. It is told whether
   * the wait was cheap: browsers hold a repeated `setTimeout` back by 4 ms.
   */
  nextTurn(then: (cheap: boolean) => void): void;
  /** Whether a request's timers are dropped when it ends, so that it can drive no other's work. */
  timersEndWithRequest(): boolean;

  /** The kernel, where the build imports it because the runtime refuses to compile bytes. */
  readonly compiledKernel: WebAssembly.Module | undefined;
  /** Why a WebAssembly memory would take room that the application may need, if it would. */
  noRoomForWasm(): string | undefined;

  readonly threads: Threads | undefined;
  /** The diagnostics channel `bcrypt-shoal:job`, where the runtime has such channels. */
  jobChannel?(): Channel | undefined;
}

export interface Channel {
  readonly hasSubscribers: boolean;
  publish(message: unknown): void;
}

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
  /** What the environment asks for. */
  requested: number | undefined;
  /** Whether this global object is one of many in its process, each with a pool of its own. */
  sandboxed: boolean;
}

export interface Threads {
  room(): ThreadRoom;
  /**
   * Starts `program`, the text of a function that takes the thread's message port. It may throw,
   * and the thread may never say a word. `onEnd` can be called more than once.
   */
  start<Request, Reply>(
    program: string,
    onReply: (reply: Reply) => void,
    onEnd: (cause: unknown) => void,
  ): Thread<Request>;
}

/** None of these throws. */
export interface Thread<Request> {
  /** `transfer` moves to the thread, so no copy of it stays behind. */
  post(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether the process should stay alive for this thread. At first it does not. */
  hold(busy: boolean): void;
  stop(): void;
}
