// The host for Node, Bun and Deno. Some bundlers pick it for Cloudflare too.
import { extendEngine, type Extensions } from "../engine/engine.js";
import { Pool } from "../engine/threads/pool.js";
import type { Threads } from "../engine/threads/threads.js";
import { keepImportContext } from "../host/detached.js";
import { clock } from "../host/event-loop.js";
import { unlessItThrows } from "../host/globals.js";
import { useHost, type Host } from "../host/host.js";
import { isBuildingSnapshot, threadRoom } from "./machine.js";
import { nodeCrypto, nodeModule, useOlderLoader, type OlderLoader } from "./modules.js";
import { noRoomForWasm } from "./rlimits.js";
import { traceOf } from "./tracing.js";
import { after, startThread } from "./workers.js";

// These have names, since webpack 5.114's minifier garbles such literals in a setter's arguments.
const nodeHost: Host = { name: "node", nodeCrypto, noRoomForWasm };
const threads: Threads = { room: threadRoom, start: startThread, after };
const extensions: Extensions = {
  createPool: (local, settings) => new Pool(threads, local, clock, settings),
  traceOf,
};

/** A snapshot's builder would warn of `async_hooks`, so the restored process loads it. */
function keepContext(): void {
  const keep = (): void => keepImportContext(() => nodeModule("async_hooks"));
  if (!unlessItThrows(isBuildingSnapshot)) keep();
  else nodeModule("v8").startupSnapshot.addDeserializeCallback(keep);
}

export function installNodeHost(loader: OlderLoader): void {
  useOlderLoader(loader);
  keepContext();
  useHost(nodeHost);
  extendEngine(extensions);
}
