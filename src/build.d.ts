// What rollup.config.mjs provides.

declare module "build:thread-code" {
  /** engine/threads/thread.ts and all that it imports, as one script. */
  const code: string;
  export default code;
}

declare module "build:kernel.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}

/** Only in the UMD files, and only under CommonJS: the `module` that loaded them. */
declare const commonJsModule: { require(name: string): unknown } | undefined;
