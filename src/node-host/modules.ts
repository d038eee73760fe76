// Node's modules. Each is loaded at first use: all together take a quarter of the time of a hash,
// Node 10 has no worker_threads, and a startup snapshot warns of it.
import { unlessItThrows } from "../host/globals.js";
import { messageOf } from "../support/refusal.js";

export interface NodeModules {
  async_hooks: typeof import("node:async_hooks");
  cluster: (typeof import("node:cluster"))["default"];
  crypto: typeof import("node:crypto");
  /** Node before 14.17 lacks it. */
  diagnostics_channel: typeof import("node:diagnostics_channel") | undefined;
  fs: typeof import("node:fs");
  os: typeof import("node:os");
  timers: typeof import("node:timers");
  v8: typeof import("node:v8");
  worker_threads: typeof import("node:worker_threads");
}

/** How to load a module in a runtime from before `process.getBuiltinModule`. */
export type OlderLoader = (name: keyof NodeModules) => unknown;

let olderLoader: OlderLoader;

export function useOlderLoader(loader: OlderLoader): void {
  olderLoader = loader;
}

export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] {
  // This comes first, since `require` throws in CommonJS that was bundled as an ES module.
  const found = unlessItThrows(() => process.getBuiltinModule(name));
  try {
    return (found ?? olderLoader(name)) as NodeModules[Name];
  } catch (cause) {
    throw new Error(`Node's ${name} module could not be loaded: ${messageOf(cause)}`, { cause });
  }
}

/** The loader comes first here, since only it gives a test's mock of the module. */
export function nodeCrypto(): NodeModules["crypto"] {
  const loaded = unlessItThrows(() => olderLoader("crypto")) as NodeModules["crypto"] | undefined;
  return loaded ?? nodeModule("crypto");
}
