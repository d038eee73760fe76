// The Node host, for `import`.
import loaders from "node:module";
import { installNodeHost } from "./install.js";

interface ModuleLoaders {
  /** Node and Deno use `_load`, since in Deno `createRequire` would ask for a permission. */
  _load?(id: string): unknown;
  /** Bun uses `createRequire`, since its `_load` gives nothing. No file is searched for. */
  createRequire(from: string): (id: string) => unknown;
}

const moduleLoaders: ModuleLoaders = loaders;

/**
 * Each entry calls this, and exports constants of its own. Some bundlers, such as Nitro, would skip
 * an entry that only exported another module's names, and any import with no names.
 */
export function useNodeHost(): void {
  installNodeHost((name) => moduleLoaders._load?.(name) ?? moduleLoaders.createRequire("/")(name));
}
