// Succeeds if the build's tools are not installed. npm runs the `dependencies` script after
// `npm prune --omit=dev` too, and that must leave the last build alone.
import { existsSync } from "node:fs";

process.exitCode = existsSync("node_modules/tsx") ? 1 : 0;
