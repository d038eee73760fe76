// Node's modules for the CommonJS build. Each is loaded at first use, because Node 10 has no
// worker_threads and a startup snapshot warns of it. Older tools do not know the "node:" prefix.
/* eslint-disable @typescript-eslint/no-require-imports */
import type { NodeModules } from "./node-imports.js";

export const node: NodeModules = {
  crypto: () => require("crypto"),
  diagnostics() {
    try {
      return require("diagnostics_channel");
    } catch {
      return undefined; // Node before 14.17 lacks it. Inside a `try`, old bundlers go on too.
    }
  },
  fs: () => require("fs"),
  os: () => require("os"),
  v8: () => require("v8"),
  workerThreads: () => require("worker_threads"),
};
