// The runtimes that the libraries are measured in.
import { existsSync, readFileSync } from "node:fs";
import { nodeOf } from "../tests/matrix/support/tools.js";
import { fromRoot } from "../tests/support/paths.js";
import { succeed } from "../tests/support/process.js";

export const installMatrix = () => succeed(fromRoot("tests/matrix/install"));

async function node(major) {
  if (parseInt(process.versions.node) === major) return process.execPath;
  if (!existsSync(nodeOf(major))) await installMatrix();
  return nodeOf(major);
}

/** The main engine. */
export const NODE_24 = await node(24);
export const NODES = { "Node 24": NODE_24, "Node 20": await node(20) };

export async function versionOf(program) {
  const { stdout } = await succeed(program, ["--version"]);
  return /\d+\.\d+\.\d+/.exec(stdout)[0];
}

/** What to put before a command to hold all of its threads on one core. Only Linux can. */
export function onOneCore() {
  if (process.platform !== "linux") return [];
  const [, cpu] = /Cpus_allowed_list:.*?(\d+)$/m.exec(readFileSync("/proc/self/status", "utf8"));
  return ["taskset", "--cpu-list", cpu];
}
