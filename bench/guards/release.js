// One hash, and a first hash, against those of the latest release.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "../../tests/support/paths.js";
import { scratchFolder, succeed } from "../../tests/support/process.js";
import { contestant, firstHashTimes, inOwnProcess, interleave, withField } from "../contest.js";
import { byName, quietAgainstBase, quietAtLeast, seriesOf } from "../report.js";

const UNTIL_START = "From the import until the first hash starts";

const RELEASE = "a097ece";
/** The speeds to reach against that release, where they are above the usual 0.98. */
const GAINS = { [UNTIL_START]: 1.11 };
const ROUNDS = 100;

async function builtRelease() {
  const cwd = scratchFolder();
  await succeed("git", ["clone", "--quiet", "--no-checkout", fromRoot(), cwd]);
  await succeed("git", ["checkout", "--quiet", RELEASE], { cwd });
  symlinkSync(fromRoot("node_modules"), join(cwd, "node_modules"), "junction");
  await succeed("npm", ["run", "build"], { cwd });
  return cwd;
}

export async function measure() {
  const folders = { now: fromRoot(), [RELEASE]: await builtRelease() };
  const names = Object.keys(folders);
  const start = (name) => contestant(folders[name]);
  const works = await withField(names, start, async (race) => ({
    "One sync hash": seriesOf(await race(ROUNDS, "blocking", {}), "ms"),
    "One async hash": seriesOf(await race(ROUNDS, "atOnce", { length: 1 }), "ms"),
  }));
  works["A first sync hash"] = await firstHashTimes(ROUNDS, folders, "require", "compareSync");
  works["A first async hash"] = await firstHashTimes(ROUNDS, folders, "require", "compare");

  const untilStart = (name) => inOwnProcess("until-hash-starts.js", [folders[name]]);
  works[UNTIL_START] = seriesOf(await interleave(ROUNDS, names, untilStart), "ms");

  const entries = Object.entries(works);
  return {
    title: "Against the latest release",
    tables: entries.map(([work, times]) =>
      byName("", names, quietAgainstBase(work, times, RELEASE)),
    ),
    targets: entries.map(([work, times]) =>
      quietAtLeast(`${work}, × the release`, times.now, times[RELEASE], GAINS[work] ?? 0.98),
    ),
  };
}
