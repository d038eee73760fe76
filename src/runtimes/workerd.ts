// Runs first in the build for Cloudflare Workers, which compile only WebAssembly that is imported.
import compiledKernel from "build:kernel.wasm";
import { host } from "../platform/host.js";

host.compiledKernel = compiledKernel;
