// Node's modules are loaded at first use: together they take a quarter of the time of a hash,
// Node 10 has no worker_threads, and a startup snapshot warns of that module.
import { messageOf, tryOrUndefined } from "../support/error.js";

export interface NodeModules {
  async_hooks: typeof import("node:async_hooks");
  cluster: (typeof import("node:cluster"))["default"];
  crypto: typeof import("node:crypto");
  /** Node before 14.17 lacks this module. */
  diagnostics_channel: typeof import("node:diagnostics_channel") | undefined;
  fs: typeof import("node:fs");
  os: typeof import("node:os");
  timers: typeof import("node:timers");
  v8: typeof import("node:v8");
  worker_threads: typeof import("node:worker_threads");
}

/** How to load a module in a runtime from before `process.getBuiltinModule`. */
export type FallbackLoader = (name: keyof NodeModules) => unknown;

let fallbackLoader: FallbackLoader;

export function useFallbackLoader(loader: FallbackLoader): void {
  fallbackLoader = loader;
}

export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] {
  // `getBuiltinModule` comes first, since `require` throws in CommonJS bundled as an ES module.
  const found = tryOrUndefined(() => process.getBuiltinModule(name));
  try {
    return (found ?? fallbackLoader(name)) as NodeModules[Name];
  } catch (cause) {
    throw new Error(`Node's ${name} module could not be loaded: ${messageOf(cause)}`, { cause });
  }
}

/** The loader comes first here, since only it gives a test's mock of the module. */
export function nodeCrypto(): NodeModules["crypto"] {
  const loaded = tryOrUndefined(() => fallbackLoader("crypto") as NodeModules["crypto"]);
  return loaded ?? nodeModule("crypto");
}
