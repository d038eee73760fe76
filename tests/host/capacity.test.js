// From Linux's files to a number of threads. The matrix sets real limits; here are the layouts that
// one machine cannot show.
import { expect } from "chai";
import { readCgroupLimits } from "../../src/node-host/cgroup.ts";
import { safeThreads, suggestedThreads } from "../../src/node-host/capacity.ts";

const [MB, GB] = [2 ** 20, 2 ** 30];
const NONE = { cpus: Infinity, freeBytes: Infinity, spareTasks: Infinity };

function limitsIn(memberships, files) {
  return readCgroupLimits((path) =>
    path === "/proc/self/cgroup" ? memberships : (files[path.replace("/sys/fs/cgroup/", "")] ?? ""),
  );
}

function machine({ rlimits, cgroup, ...rest }) {
  const unlimited = {
    addressBytes: Infinity,
    dataBytes: Infinity,
    tasks: Infinity,
    openFiles: Infinity,
  };
  return {
    ...{ cores: 64, tasksInUse: 100, ownThreads: 0, ...rest },
    rlimits: { ...unlimited, ...rlimits },
    cgroup: { ...NONE, ...cgroup },
  };
}

describe("control groups", () => {
  it("are read in a version 2 container", () => {
    const files = {
      "cpu.max": "150000 100000\n",
      "memory.max": "268435456\n",
      "pids.max": "100\n",
      "pids.current": "12\n",
    };
    expect(limitsIn("0::/\n", files)).to.eql({ cpus: 1.5, freeBytes: 256 * MB, spareTasks: 88 });
  });

  it("give the lowest limit of a group and its parents", () => {
    const files = {
      "a.slice/cpu.max": "50000 100000\n",
      "a.slice/memory.max": "max\n",
      "a.slice/b.service/cpu.max": "max 100000\n",
      "a.slice/b.service/memory.max": "1048576\n",
    };
    expect(limitsIn("0::/a.slice/b.service\n", files)).to.eql({
      ...NONE,
      cpus: 0.5,
      freeBytes: MB,
    });
  });

  it("are read in a version 1 container, whose path is the host's", () => {
    const memberships =
      "5:cpuset:/docker/1f\n4:cpu,cpuacct:/docker/1f\n3:memory:/docker/1f\n0::/\n";
    const files = {
      "cpu/cpu.cfs_quota_us": "200000\n",
      "cpu/cpu.cfs_period_us": "100000\n",
      "memory/memory.limit_in_bytes": "1073741824\n",
    };
    expect(limitsIn(memberships, files)).to.eql({ ...NONE, cpus: 2, freeBytes: GB });
  });

  it("count as free only what all of a group's processes leave, and its unused cache", () => {
    const stat = (name, mb) => `${name} ${mb * MB}\n`;
    const version2 = {
      "memory.max": `${GB}\n`,
      "memory.current": `${1000 * MB}\n`,
      "memory.stat": stat("active_file", 300) + stat("inactive_file", 10),
    };
    const version1 = {
      "memory/memory.limit_in_bytes": `${GB}\n`,
      "memory/memory.usage_in_bytes": `${1000 * MB}\n`,
      "memory/memory.stat": stat("inactive_file", 1) + stat("total_inactive_file", 10),
    };
    const fullParent = { ...version2, "app/memory.max": `${GB}\n`, "app/memory.current": "0\n" };
    const found = [
      limitsIn("0::/\n", version2),
      limitsIn("3:memory:/\n", version1),
      limitsIn("0::/app\n", fullParent),
    ];
    expect(found.map(({ freeBytes }) => freeBytes / MB)).to.eql([34, 34, 34]);
  });

  it("take memory.high where it is the only limit, or the lower one", () => {
    for (const max of ["max", GB]) {
      const files = {
        "memory.max": `${max}\n`,
        "memory.high": `${128 * MB}\n`,
        "memory.current": `${28 * MB}\n`,
      };
      expect(limitsIn("0::/\n", files).freeBytes).to.equal(100 * MB);
    }
  });

  it("set no limit where they are absent or off", () => {
    expect(limitsIn("", {})).to.eql(NONE);
    const files = { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" };
    expect(limitsIn("1:cpu:/\n", files)).to.eql(NONE);
    const unlimited = { "memory/memory.limit_in_bytes": "9223372036854771712\n" };
    expect(limitsIn("1:memory:/\n", unlimited)).to.eql(NONE);
  });
});

describe("the room for threads", () => {
  it("is by default the cores or the quota, rounded up, and at most 8", () => {
    const machines = [{}, { cores: 3 }, { cgroup: { cpus: 0.25 } }, { cgroup: { cpus: 2.5 } }];
    expect(machines.map((each) => suggestedThreads(machine(each)).count)).to.eql([8, 3, 1, 3]);
  });

  it("shrinks by default with a container's memory", () => {
    const count = (mb) => suggestedThreads(machine({ cgroup: { freeBytes: mb * MB } })).count;
    expect([-10, 60, 64, 200, 1024].map(count)).to.eql([0, 0, 1, 3, 8]);
  });

  it("stays the same when our own threads have taken their part", () => {
    const before = machine({ cgroup: { freeBytes: 256 * MB, spareTasks: 64 } });
    const after = machine({ cgroup: { freeBytes: 192 * MB, spareTasks: 60 }, ownThreads: 4 });
    for (const each of [before, after]) {
      expect([suggestedThreads(each).count, safeThreads(each).count]).to.eql([4, 4]);
    }
  });

  it("is by default at most 2 beside other workers", () => {
    const count = (cores) => suggestedThreads(machine({ cores, isClustered: true })).count;
    expect([1, 2, 64].map(count)).to.eql([1, 2, 2]);
  });

  it("has no hard bound without a limit", () => {
    expect(safeThreads(machine({})).count).to.equal(Infinity);
  });

  it("is bound by the tightest limit, which it names", () => {
    const CASES = [
      [{ rlimits: { addressBytes: 32 * GB } }, 0, "ulimit -v"],
      [{ rlimits: { addressBytes: 256 * GB } }, 2, "ulimit -v"],
      [{ rlimits: { dataBytes: 4 * GB } }, 0, "ulimit -d"],
      [{ rlimits: { openFiles: 64, tasks: 4096 } }, 2, "ulimit -n"],
      [{ rlimits: { tasks: 1024 }, tasksInUse: 1010 }, 0, "ulimit -u"],
      [{ cgroup: { spareTasks: 48 } }, 2, "pids.max"],
    ];
    for (const [limits, count, name] of CASES) {
      const bound = safeThreads(machine(limits));
      expect(bound.count, name).to.equal(count);
      expect(bound.reason).to.include(name);
    }
  });
});
