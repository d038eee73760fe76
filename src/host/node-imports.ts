// Node's modules for the ESM build. The CommonJS build has node-requires.ts in place of this file.
// Each is loaded at first use, since importing them all takes a quarter of the time of a hash.
import * as modules from "node:module";
import { builtinModule } from "./globals.js";

export interface NodeModules {
  crypto(): typeof import("node:crypto");
  diagnostics(): typeof import("node:diagnostics_channel") | undefined;
  fs(): typeof import("node:fs");
  os(): typeof import("node:os");
  v8(): typeof import("node:v8");
  workerThreads(): typeof import("node:worker_threads");
}

/** `createRequire` wants a place to search from, though no built-in module is searched for. */
const ANY_FILE = "file:///c:/index.js";

function load<Module>(name: string): Module {
  const found = builtinModule<Module>(name);
  if (found) return found;
  // Node before 20.16 has only this way. Bundlers would try to follow a plain call.
  const createRequire = Reflect.get(modules, "createRequire");
  return createRequire(ANY_FILE)(`node:${name}`) as Module;
}

export const node: NodeModules = {
  crypto: () => load("crypto"),
  diagnostics: () => load("diagnostics_channel"),
  fs: () => load("fs"),
  os: () => load("os"),
  v8: () => load("v8"),
  workerThreads: () => load("worker_threads"),
};
