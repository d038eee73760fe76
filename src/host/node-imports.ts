// Node's modules for the ESM build. The CommonJS build has node-requires.ts in place of this file.
// Each is loaded at first use, since importing them all takes a quarter of the time of a hash.
import loaders from "node:module";
import { builtinModule } from "./globals.js";

export interface NodeModules {
  crypto(): typeof import("node:crypto");
  diagnostics(): typeof import("node:diagnostics_channel") | undefined;
  fs(): typeof import("node:fs");
  os(): typeof import("node:os");
  v8(): typeof import("node:v8");
  workerThreads(): typeof import("node:worker_threads");
}

/** What runtimes from before `process.getBuiltinModule` have in its place. */
interface OlderLoaders {
  /** For Node, and for Deno, where `createRequire` would ask for a permission. */
  _load?(id: string): unknown;
  /** For Bun, where `_load` gives nothing. No file is searched for. */
  createRequire(from: string): (id: string) => unknown;
}

function load<Module>(name: string): Module {
  const older: OlderLoaders = loaders;
  const found = builtinModule(name) ?? older._load?.(name);
  return (found ?? older.createRequire("/")(name)) as Module;
}

export const node: NodeModules = {
  crypto: () => load("crypto"),
  diagnostics: () => load("diagnostics_channel"),
  fs: () => load("fs"),
  os: () => load("os"),
  v8: () => load("v8"),
  workerThreads: () => load("worker_threads"),
};
