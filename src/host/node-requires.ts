// Node's modules for the CommonJS build. Each is loaded at first use, because Node 10 has no
// worker_threads and a startup snapshot warns of it. Older tools do not know the "node:" prefix.
/* eslint-disable @typescript-eslint/no-require-imports */
import type { NodeModules } from "./node-imports.js";

export const node: NodeModules = {
  crypto: () => require("crypto"),
  fs: () => require("fs"),
  os: () => require("os"),
  v8: () => require("v8"),
  workerThreads: () => require("worker_threads"),
};
