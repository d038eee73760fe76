// What rollup.config.mjs provides.

declare module "build:thread-program" {
  /** engine/threads/thread.ts and all that it imports: the text of a function that takes a port. */
  export const THREAD_PROGRAM: string;
}

/** Only in the UMD files, and only under CommonJS: the `module` that loaded them. */
declare const commonJsModule: { require(name: string): unknown } | undefined;
