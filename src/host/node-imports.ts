// Node's modules for the ESM build. The CommonJS build has node-requires.ts in place of this file.
import * as crypto from "node:crypto";
import * as fs from "node:fs";
import * as os from "node:os";
import * as workerThreads from "node:worker_threads";
import { builtinModule } from "./globals.js";

export interface NodeModules {
  crypto(): typeof crypto;
  fs(): typeof fs;
  os(): typeof os;
  v8(): typeof import("node:v8") | undefined;
  workerThreads(): typeof workerThreads;
}

export const node: NodeModules = {
  crypto: () => crypto,
  fs: () => fs,
  os: () => os,
  v8: () => builtinModule("v8"), // Slow to load, and seldom needed.
  workerThreads: () => workerThreads,
};
