// What rollup.config.mjs provides.

declare module "build:thread-program" {
  /** engine/threads/thread.ts, as the text of a function of a port and the kernel's data. */
  export const THREAD_PROGRAM: string;
}

/** The `module` that loaded a UMD file under CommonJS. No other file has it. */
declare const commonJsModule: { require(name: string): unknown } | undefined;
