import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { status } from "bcrypt-shoal";
import { NODES, versionOf } from "./engines.js";

const [{ model }] = cpus();
const versions = await Promise.all(Object.values(NODES).map(versionOf));

export const CPU = `${model.trim()}, ${availableParallelism()} cores`;
export const MACHINE = `${CPU}, ${process.platform}, Node ${versions.join(" and ")}`;

/** How many threads bcrypt-shoal takes here. The addons get as many. */
export const THREADS = Math.max(status().maxThreads, 1);

/** Lanes gain less on a Xeon, so some targets have a second figure. */
export const forCpu = (epyc, xeon) => (/Xeon/.test(model) ? xeon : epyc);

/** Two threads of one core share the units that the lanes fill. Only Linux says which those are. */
export function physicalCoresInUse() {
  if (process.platform !== "linux") return THREADS;
  const siblings = cpus().map((_, cpu) =>
    readFileSync(`/sys/devices/system/cpu/cpu${cpu}/topology/thread_siblings_list`, "utf8"),
  );
  return Math.min(THREADS, new Set(siblings).size);
}
