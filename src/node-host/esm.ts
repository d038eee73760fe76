// Importing this picks the Node host.
import loaders from "node:module";
import { installNodeHost } from "./install.js";

interface OlderLoaders {
  /** For Node, and for Deno, where `createRequire` would ask for a permission. */
  _load?(id: string): unknown;
  /** For Bun, where `_load` gives nothing. No file is searched for. */
  createRequire(from: string): (id: string) => unknown;
}

const older: OlderLoaders = loaders;

installNodeHost((name) => older._load?.(name) ?? older.createRequire("/")(name));
