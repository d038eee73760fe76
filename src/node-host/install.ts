// The host for Node, Bun and Deno. Some bundlers pick it for Cloudflare too.
import { extendEngine } from "../engine/engine.js";
import { Pool } from "../engine/threads/pool.js";
import { clock } from "../host/event-loop.js";
import { useHost } from "../host/host.js";
import { threadRoom } from "./machine.js";
import { nodeModule, useOlderLoader, type OlderLoader } from "./modules.js";
import { noRoomForWasm } from "./rlimits.js";
import { traceOf } from "./tracing.js";
import { startThread } from "./workers.js";

export function installNodeHost(loader: OlderLoader): void {
  useOlderLoader(loader);
  useHost({ name: "node", nodeCrypto: () => nodeModule("crypto"), noRoomForWasm });
  const threads = { room: threadRoom, start: startThread };
  extendEngine({
    createPool: (local, settings) => new Pool(threads, local, clock, settings),
    traceOf,
  });
}
