import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { fromRoot } from "../../support/paths.js";

export const fromMatrix = (...parts) => fromRoot("tests/matrix", ...parts);

/** A program from this folder's package.json. */
export const tool = (name) => fromMatrix("node_modules/.bin", name);

/** A program or a module from build-tools/package.json. */
export const buildTool = (name) => fromMatrix("build-tools/node_modules/.bin", name);
export const requireBuildTool = createRequire(fromMatrix("build-tools/package.json"));

/** A program that `install` took from conda-forge. */
export const condaTool = (folder, name) => fromMatrix(".work", folder, "bin", name);

export const nodeOf = (version) => condaTool(`node${version}`, "node");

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
  BETTER_AUTH_TELEMETRY: "0",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  DOTNET_CLI_TELEMETRY_OPTOUT: "1",
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: "true",
  DOTNET_GENERATE_ASPNET_CERTIFICATE: "false",
  DO_NOT_TRACK: "1",
  K6_AUTO_EXTENSION_RESOLUTION: "false",
  NEXT_TELEMETRY_DISABLED: "1",
  NX_DAEMON: "false",
  NX_NO_CLOUD: "true",
  POWERSHELL_TELEMETRY_OPTOUT: "1",
  POWERSHELL_UPDATECHECK: "Off",
  TURBO_NO_UPDATE_NOTIFIER: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_SEND_METRICS: "false",
  YARN_ENABLE_TELEMETRY: "0",
};
