// Succeeds if the last build was of these sources, and ran to its end.
import { existsSync, readFileSync } from "node:fs";
import { buildId } from "./identity.js";

const OUTPUTS = ["build/finished", "dist", "index.js", "umd/index.js", "src/support/generated.ts"];

const isBuilt = OUTPUTS.every(existsSync) && readFileSync("build/finished", "utf8") === buildId();
process.exitCode = isBuilt ? 0 : 1;
