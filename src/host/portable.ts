// The host that assumes nothing but the language, and uses what else it finds.
import { nextTurn, now, timersEndWithRequest } from "./event-loop.js";
import { builtinModule, webCrypto } from "./globals.js";
import type { Host } from "./host.js";
import { noRoomForWasm } from "./rlimits.js";

export const host: Host = {
  name: "portable",
  webCrypto,
  nodeCrypto: () => builtinModule("crypto"),
  now,
  nextTurn,
  timersEndWithRequest,
  compiledKernel: undefined,
  noRoomForWasm: () => noRoomForWasm(() => builtinModule("fs")),
  threads: undefined,
};

/** A constant, so that the bundler can leave out the pool and the diagnostics channel. */
export const IS_NODE_BUILD: boolean = false;
