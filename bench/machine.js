import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { status } from "bcrypt-shoal";

const [{ model }] = cpus();

export const MACHINE = `${model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}, ${process.platform}`;

/** Lanes gain less on a Xeon, so some targets have a second figure. */
export const forCpu = (epyc, xeon) => (/Xeon/.test(model) ? xeon : epyc);

/** Two threads of one core share the units that the lanes fill. Only Linux says which those are. */
export function physicalCoresInUse() {
  const { maxThreads } = status();
  if (process.platform !== "linux") return maxThreads;
  const siblings = cpus().map((_, cpu) =>
    readFileSync(`/sys/devices/system/cpu/cpu${cpu}/topology/thread_siblings_list`, "utf8"),
  );
  return Math.min(maxThreads, new Set(siblings).size);
}
