// Speed against the latest release, from a lone hash to a flood.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "../../tests/support/paths.js";
import { scratchFolder, succeed } from "../../tests/support/process.js";
import { contestant, firstHashTimes, inOwnProcess, interleave, withField } from "../contest.js";
import { findProgram, forCpu } from "../machine.js";
import { bothAtLeast, byName, quietAgainstBase, seriesOf } from "../report.js";

const RELEASE = "2d25893";
/** The speeds to reach against that release, where they are above the usual 0.99. */
const GAINS = forCpu({ "Node: one sync hash": 1.04, "Node: one async hash": 1.04 }, {});
const ROUNDS = 100;

const RUNTIMES = {
  Node: [process.execPath],
  Bun: [findProgram("bun")],
  Deno: [findProgram("deno"), "run", "--allow-all"],
};

async function builtRelease() {
  const cwd = scratchFolder();
  await succeed("git", ["clone", "--quiet", "--no-checkout", fromRoot(), cwd]);
  await succeed("git", ["checkout", "--quiet", RELEASE], { cwd });
  symlinkSync(fromRoot("node_modules"), join(cwd, "node_modules"), "junction");
  await succeed("npm", ["run", "build"], { cwd });
  return cwd;
}

async function timesIn(runtime, folders) {
  function withWarmField(settings, use) {
    const start = (name) => contestant(folders[name], { runtime: RUNTIMES[runtime], ...settings });
    return withField(Object.keys(folders), start, async (race) => {
      await race(0, "warmUp");
      return use(async (...task) => seriesOf(await race(...task), "ms"));
    });
  }
  const onAllCores = await withWarmField({}, async (time) => ({
    [`${runtime}: one sync hash`]: await time(ROUNDS, "blocking", {}),
    [`${runtime}: one async hash`]: await time(ROUNDS, "atOnce", { length: 1 }),
    [`${runtime}: 32 at once`]: await time(ROUNDS, "atOnce", { length: 32 }),
  }));
  const onOneCore = await withWarmField({ oneCore: true }, async (time) => ({
    [`${runtime}: three at once on one core`]: await time(ROUNDS, "atOnce", { length: 3 }),
    [`${runtime}: four at once on one core`]: await time(ROUNDS, "atOnce", { length: 4 }),
  }));
  return { ...onAllCores, ...onOneCore };
}

export async function measure() {
  const folders = { now: fromRoot(), [RELEASE]: await builtRelease() };
  const names = Object.keys(folders);
  const works = {};
  const notes = [];
  for (const [runtime, [program]] of Object.entries(RUNTIMES)) {
    if (program) Object.assign(works, await timesIn(runtime, folders));
    else notes.push(`${runtime} was skipped: it is not on the PATH.`);
  }
  works["A first sync hash"] = await firstHashTimes(ROUNDS, folders, "require", "compareSync");
  works["A first async hash"] = await firstHashTimes(ROUNDS, folders, "require", "compare");

  const untilStart = (name) => inOwnProcess("until-hash-starts.js", [folders[name]]);
  const starts = seriesOf(await interleave(ROUNDS, names, untilStart), "ms");
  works["From the import until the first hash starts"] = starts;

  const entries = Object.entries(works);
  return {
    title: "Against the latest release",
    tables: entries.map(([work, times]) =>
      byName("", names, quietAgainstBase(work, times, RELEASE)),
    ),
    notes,
    targets: entries.map(([work, times]) =>
      bothAtLeast(`${work}, × the release`, times.now, times[RELEASE], GAINS[work] ?? 0.99),
    ),
  };
}
