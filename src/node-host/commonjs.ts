// The Node host, for `require`.
/* eslint-disable @typescript-eslint/no-require-imports */
import { installNodeHost } from "./install.js";
import type { NodeModules } from "./modules.js";

/** Bundlers follow only names that are written out. Older tools do not know the "node:" prefix. */
function requireModule(name: keyof NodeModules): unknown {
  switch (name) {
    case "cluster":
      return require("cluster");
    case "crypto":
      return require("crypto");
    case "fs":
      return require("fs");
    case "os":
      return require("os");
    case "timers":
      return require("timers");
  }
  // Parcel 1 does not know these modules, and stops its build unless they are inside a `try`.
  try {
    switch (name) {
      case "async_hooks":
        return require("async_hooks");
      case "diagnostics_channel":
        return require("diagnostics_channel");
      case "v8":
        return require("v8");
      case "worker_threads":
        return require("worker_threads");
    }
  } catch (error) {
    if (name === "diagnostics_channel") return undefined;
    throw error;
  }
}

export function useNodeHost(): void {
  installNodeHost(requireModule);
}
