// The Node host, for `require`.
/* eslint-disable @typescript-eslint/no-require-imports */
import { installNodeHost } from "./install.js";
import type { NodeModules } from "./modules.js";

/** Bundlers follow only names that are written out. Older tools do not know the "node:" prefix. */
let requires: Record<keyof NodeModules, () => unknown>;
try {
  // Parcel 1 does not know all of these modules, and stops its build unless they are in a `try`
  // statement. Rollup does not follow a `require` in this block, so they are in the next one.
} finally {
  requires = {
    async_hooks: () => require("async_hooks"),
    cluster: () => require("cluster"),
    crypto: () => require("crypto"),
    diagnostics_channel() {
      try {
        return require("diagnostics_channel");
      } catch {
        return undefined; // Inside a `try`, bundlers that do not know the module go on too.
      }
    },
    fs: () => require("fs"),
    os: () => require("os"),
    timers: () => require("timers"),
    v8: () => require("v8"),
    worker_threads: () => require("worker_threads"),
  };
}

export function useNodeHost(): void {
  installNodeHost((name) => requires[name]());
}
