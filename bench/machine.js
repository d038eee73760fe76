import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { delimiter, join } from "node:path";
import { status } from "bcrypt-shoal";
import { fromMatrix } from "../tests/matrix/support/tools.js";

const readIfThere = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");

/** A cloud's name for a processor often covers several generations. */
function processorName() {
  const name = cpus()[0].model.trim();
  const numbers = /^cpu family\s*: (\d+)\nmodel\s*: (\d+)/m.exec(readIfThere("/proc/cpuinfo"));
  return numbers ? `${name} (family ${numbers[1]}, model ${numbers[2]})` : name;
}

export const PROCESSOR = processorName();

/** How many threads bcrypt-shoal takes here. The addons get as many. */
export const THREADS = Math.max(status().maxThreads, 1);

export const SETTING = `${availableParallelism()} cores, ${THREADS} threads, Node ${process.versions.node} on ${process.platform}`;

/** Only AMD's cores speed up a lone hash, and older Xeons gain less from lanes. */
export const forCpu = (amd, other) => (/AMD/.test(PROCESSOR) ? amd : other);

/** The path of a program that the matrix has installed or that is on the PATH, if either. */
export function findProgram(name) {
  const folders = [fromMatrix("node_modules/.bin"), ...process.env.PATH.split(delimiter)];
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return folders.map((folder) => join(folder, file)).find(existsSync);
}

/** What to put before a command to hold all of its threads on one core. Only Linux can. */
export function onOneCore() {
  const [, cpu] = /Cpus_allowed_list:.*?(\d+)$/m.exec(readIfThere("/proc/self/status")) ?? [];
  return cpu && findProgram("taskset") ? ["taskset", "-c", cpu] : [];
}
