import { readdirSync, rmSync } from "node:fs";
import { delimiter, dirname, extname, join } from "node:path";
import { writeFiles } from "../../support/packed.js";
import { succeed } from "../../support/process.js";
import { startProgram } from "./server.js";
import { OFFLINE, nodeOf, tool } from "./tools.js";

/** Wrangler needs Node 22 or later. */
export const ON_NEW_NODE = { ...OFFLINE, PATH: dirname(nodeOf(24)) + delimiter + process.env.PATH };

const MODULE_KINDS = { ".js": "esModule", ".mjs": "esModule", ".wasm": "wasm", ".bin": "data" };

/** Serves the modules in a folder from workerd. The first is the entry. */
async function startWorkerd(cwd, modules, { date, flags = [] }) {
  const listed = modules.map(
    (name) => `(name = "${name}", ${MODULE_KINDS[extname(name)]} = embed "${name}")`,
  );
  writeFiles(cwd, {
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          modules = [${listed}],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
        ))],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      );`,
  });
  const args = ["serve", "config.capnp", "--control-fd=1"];
  const server = await startProgram(tool("workerd"), args, { cwd, ready: /"port":(\d+)/ });
  return { ...server, url: `http://127.0.0.1:${server.match[1]}` };
}

function modulesIn(folder, entry) {
  const names = readdirSync(folder, { recursive: true }).filter(
    (name) => extname(name) in MODULE_KINDS,
  );
  return [...new Set([entry, ...names])];
}

export function wranglerConfig(main, { date, flags = [] }) {
  return { name: "test", main, compatibility_date: date, compatibility_flags: flags };
}

/** Has Wrangler bundle `main` as for a deployment, and serves the result. */
export async function deployLocally(cwd, main, compatibility) {
  const out = join(cwd, "deployed");
  rmSync(out, { recursive: true, force: true });
  writeFiles(cwd, { "wrangler.json": wranglerConfig(main, compatibility) });
  const args = ["deploy", "--dry-run", "--config=wrangler.json", "--outdir", out];
  // This variable stops Wrangler from handing an OpenNext project back to OpenNext's own command.
  await succeed(tool("wrangler"), args, { cwd, env: { ...ON_NEW_NODE, OPEN_NEXT_DEPLOY: "true" } });
  const entry = main
    .split("/")
    .at(-1)
    .replace(/\.mjs$/, ".js");
  return startWorkerd(out, modulesIn(out, entry), compatibility);
}
