// What rollup.config.mjs provides.

declare module "build:thread-program" {
  /**
   * engine/threads/thread.ts and what it imports, as the text of a function. That takes a port, and
   * an object with `PI_WORDS` and `WASM_MODULES`.
   */
  export const THREAD_PROGRAM: string;
}

/** Only in the UMD files, and only under CommonJS: the `module` that loaded them. */
declare const commonJsModule: { require(name: string): unknown } | undefined;
