// The host for Node, Bun and Deno. Some bundlers pick it for Cloudflare too.
import { nextTurn, now, timersEndWithRequest } from "./event-loop.js";
import { unlessItThrows, webCrypto } from "./globals.js";
import type { Channel, Host } from "./host.js";
import { node } from "./node-imports.js";
import { isBuildingSnapshot, threadRoom } from "./node-room.js";
import { startThread } from "./node-threads.js";
import { noRoomForWasm } from "./rlimits.js";

let opened: { channel: Channel | undefined } | undefined;

function jobChannel(): Channel | undefined {
  // A snapshot's builder would warn of the module. The restored process opens the channel.
  if (!opened && unlessItThrows(isBuildingSnapshot)) return undefined;
  opened ??= { channel: unlessItThrows(() => node.diagnostics()?.channel("bcrypt-shoal:job")) };
  return opened.channel;
}

export const host: Host = {
  name: "node",
  webCrypto,
  nodeCrypto: node.crypto,
  now,
  nextTurn,
  timersEndWithRequest,
  compiledKernel: undefined,
  noRoomForWasm: () => noRoomForWasm(() => unlessItThrows(node.fs)),
  threads: { room: threadRoom, start: startThread },
  jobChannel,
};

export const IS_NODE_BUILD: boolean = true;
