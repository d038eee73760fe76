import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fromRoot } from "../../support/paths.js";

export const fromMatrix = (...parts) => fromRoot("tests/matrix", ...parts);

/** A program from this folder's package.json. */
export const tool = (name) => fromMatrix("node_modules/.bin", name);

export const nodeOf = (version) => fromMatrix(`.work/node${version}/bin/node`);

export function onPath(name) {
  const path = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (path) return path;
  throw new Error(`${name} is not on the PATH. tests/matrix/install installs it.`);
}

/** Keeps the tools from calling home. */
export const OFFLINE = {
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
};
