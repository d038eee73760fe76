// The limits of a container, or of any other control group of Linux.

/** Each limit is Infinity where there is none. */
export interface CgroupLimits {
  cpus: number;
  /** The memory that the group's processes together leave free. */
  freeBytes: number;
  /** How many more threads and processes may start. */
  spareTasks: number;
}

type Read = (path: string) => string;

const ROOT = "/sys/fs/cgroup";

/** The folder of the process's group, and those of its parents, whose limits hold too. */
function foldersOf(controller: string, memberships: string): string[] {
  // Lines are "4:cpu,cpuacct:/docker/1f" in version 1, and "0::/docker/1f" in version 2.
  const lines = memberships.split("\n").map((line) => /^\d+:([^:]*):(.*)$/.exec(line));
  const version1 = lines.find((line) => line?.[1].split(",").includes(controller));
  const line = version1 ?? lines.find((each) => each?.[1] === "");
  if (!line) return [];

  // In a container the path may be the host's. The container's own group is then at the mount.
  let folder = version1 ? `${ROOT}/${controller}` : ROOT;
  const folders = [folder];
  for (const name of line[2].split("/").filter(Boolean)) {
    folder += `/${name}`;
    folders.push(folder);
  }
  return folders;
}

/** A file says "max", "-1" or nearly 2^63 where there is no limit. */
function limitIn(text: string): number {
  const value = parseInt(text, 10);
  return value >= 0 && value < 2 ** 62 ? value : Infinity;
}

function cpusIn(folder: string, read: Read): number {
  const version2 = read(`${folder}/cpu.max`);
  const [quota, period] = version2
    ? version2.split(" ")
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  return limitIn(quota) / (parseInt(period, 10) || 1);
}

function freeBytesIn(folder: string, read: Read): number {
  // Above memory.high nothing is killed, but the whole group is slowed to a crawl.
  const max = limitIn(read(`${folder}/memory.max`) || read(`${folder}/memory.limit_in_bytes`));
  const limit = Math.min(max, limitIn(read(`${folder}/memory.high`)));
  if (limit === Infinity) return limit;

  const charged = read(`${folder}/memory.current`) || read(`${folder}/memory.usage_in_bytes`);
  // The kernel takes back cached files that are not in use. In version 1 the total has subgroups too.
  const counts = read(`${folder}/memory.stat`);
  const cached = /^total_inactive_file (\d+)/m.exec(counts) ?? /^inactive_file (\d+)/m.exec(counts);
  return limit - Number(charged) + Number(cached?.[1] ?? 0);
}

function spareTasksIn(folder: string, read: Read): number {
  const inUse = parseInt(read(`${folder}/pids.current`), 10) || 0;
  return limitIn(read(`${folder}/pids.max`)) - inUse;
}

export function readCgroupLimits(read: Read): CgroupLimits {
  const memberships = read("/proc/self/cgroup");
  function lowest(controller: string, measure: (folder: string, read: Read) => number): number {
    const limits = foldersOf(controller, memberships).map((folder) => measure(folder, read));
    return Math.min(...limits);
  }
  return {
    cpus: lowest("cpu", cpusIn),
    freeBytes: lowest("memory", freeBytesIn),
    spareTasks: lowest("pids", spareTasksIn),
  };
}
