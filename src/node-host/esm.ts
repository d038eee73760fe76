// The Node host, for `import`.
import loaders from "node:module";
import { installNodeHost } from "./install.js";

interface OlderLoaders {
  /** For Node, and for Deno, where `createRequire` would ask for a permission. */
  _load?(id: string): unknown;
  /** For Bun, where `_load` gives nothing. No file is searched for. */
  createRequire(from: string): (id: string) => unknown;
}

const older: OlderLoaders = loaders;

/**
 * Each entry calls this, and exports constants of its own. Some bundlers, such as Nitro, would skip
 * an entry that only exported another module's names, and any import with no names.
 */
export function useNodeHost(): void {
  installNodeHost((name) => older._load?.(name) ?? older.createRequire("/")(name));
}
