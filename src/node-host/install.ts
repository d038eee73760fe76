// The host for Node, Bun and Deno. Some bundlers pick it for Cloudflare too.
import { extendEngine, type Extensions } from "../engine/engine.js";
import { Pool } from "../engine/threads/pool.js";
import type { Threads } from "../engine/threads/protocol.js";
import { clock, keepImportContext } from "../host/event-loop.js";
import { useHost, type Host } from "../host/runtime.js";
import { tryOrUndefined } from "../support/error.js";
import { noRoomForWasm } from "./limits.js";
import { isBuildingSnapshot, threadCapacity } from "./machine.js";
import { nodeCrypto, nodeModule, useFallbackLoader, type FallbackLoader } from "./modules.js";
import { mayBeAmd } from "./processor.js";
import { traceOf } from "./tracing.js";
import { after, startThread } from "./workers.js";

// These objects have names, since webpack 5.114's minifier garbles them as literal arguments.
const nodeHost: Host = { name: "node", nodeCrypto, noRoomForWasm, mayBeAmd };
const threads: Threads = { capacity: threadCapacity, start: startThread, after };
const extensions: Extensions = {
  createPool: (local, settings) => new Pool(threads, local, clock, settings),
  traceOf,
};

/** A snapshot's builder would warn of `async_hooks`, so the restored process loads it. */
function keepContext(): void {
  const keep = (): void => keepImportContext(() => nodeModule("async_hooks"));
  if (!tryOrUndefined(isBuildingSnapshot)) keep();
  else nodeModule("v8").startupSnapshot.addDeserializeCallback(keep);
}

export function installNodeHost(loader: FallbackLoader): void {
  useFallbackLoader(loader);
  keepContext();
  useHost(nodeHost);
  extendEngine(extensions);
}
