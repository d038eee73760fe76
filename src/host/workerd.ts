// The host for Cloudflare Workers, which compile only WebAssembly that is imported.
import compiledKernel from "build:kernel.wasm";
import { nextTurn, now, timersEndWithRequest } from "./event-loop.js";
import { builtinModule, webCrypto } from "./globals.js";
import type { Host } from "./host.js";

export const host: Host = {
  name: "workerd",
  webCrypto,
  nodeCrypto: () => builtinModule("node:crypto"),
  now,
  nextTurn,
  timersEndWithRequest,
  compiledKernel,
  noRoomForWasm: () => undefined,
  threads: undefined,
};

/** A constant, so that the bundler can leave out the pool and the diagnostics channel. */
export const IS_NODE_BUILD: boolean = false;
