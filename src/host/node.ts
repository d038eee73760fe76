// The host for Node, Bun and Deno. Some bundlers pick it for Cloudflare too.
import { nextTurn, now, timersEndWithRequest } from "./event-loop.js";
import { webCrypto } from "./globals.js";
import type { Host } from "./host.js";
import { node } from "./node-imports.js";
import { threadRoom } from "./node-room.js";
import { startThread } from "./node-threads.js";
import { noRoomForWasm } from "./rlimits.js";

export const host: Host = {
  name: "node",
  webCrypto,
  nodeCrypto: node.crypto,
  now,
  nextTurn,
  timersEndWithRequest,
  compiledKernel: undefined,
  noRoomForWasm: () => noRoomForWasm(node.fs),
  threads: { room: threadRoom, start: startThread },
};

export const HAS_THREADS: boolean = true;
