// Runs first in the build for Node, Bun and Deno.
import * as crypto from "node:crypto";
import workerProgram from "build:worker-program";
import { engine } from "../engine/engine.js";
import { Pool } from "../engine/pool.js";
import { MAX_THREADS } from "../engine/settings.js";
import { host } from "../platform/host.js";
import { nodeThreads, threadsVariable } from "../platform/node-threads.js";

function limitFromEnvironment(): number | undefined {
  const text = threadsVariable()?.trim();
  if (!text || text === "auto") return undefined;
  if (/^\d+$/.test(text) && Number(text) <= MAX_THREADS) return Number(text);
  // Throwing here would stop a server at import, over a setting that changes no result.
  process.emitWarning(`BCRYPT_THREADS is ignored: it must be a whole number, 0 to ${MAX_THREADS}`);
  return undefined;
}

host.nodeCrypto = crypto;
engine.pool ??= new Pool(
  nodeThreads(workerProgram),
  engine.local,
  engine.settings,
  limitFromEnvironment(),
);
