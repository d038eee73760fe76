// A user's test suite, in one process as under --runInBand or in CI with two cores.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { tool } from "../../tests/matrix/support/tools.js";
import { installed, writeFiles } from "../../tests/support/packed.js";
import { fromRoot } from "../../tests/support/paths.js";
import { scratchFolder, succeed } from "../../tests/support/process.js";
import { interleave } from "../contest.js";
import { OURS } from "../libraries.js";
import { againstBase, atMost, byName, ratio, seriesOf, spread } from "../report.js";
import { timed } from "../tasks.js";

const FILES = 30;

const TEST_FILE = `const bcrypt = require("bcryptjs");
test.each([4, 6, 8, 10])("cost %i", async (cost) => {
  const hash = await bcrypt.hash("right", cost);
  const answers = await Promise.all(["right", "wrong"].map((text) => bcrypt.compare(text, hash)));
  expect(answers).toEqual([true, false]);
});`;

function suiteWith(library) {
  const cwd = scratchFolder();
  cpSync(library, join(cwd, "node_modules/bcryptjs"), { recursive: true });
  const tests = Array.from({ length: FILES }, (_, at) => [`${at}.test.js`, TEST_FILE]);
  writeFiles(cwd, { "package.json": {}, ...Object.fromEntries(tests) });
  return cwd;
}

async function runSuite(cwd) {
  const preload = fromRoot("bench/programs/peak-memory.cjs");
  const args = ["--require", preload, tool("jest"), "--runInBand"];
  let stderr;
  const ms = await timed(async () => ({ stderr } = await succeed(process.execPath, args, { cwd })));
  return { seconds: ms / 1000, mb: Number(/\d+$/.exec(stderr)[0]) / 1000 };
}

export async function measure() {
  const title = "A test suite";
  if (!existsSync(tool("jest")))
    return { title, notes: ["Jest was skipped: it needs the matrix."] };
  const suites = {
    [OURS]: suiteWith(join(await installed(), "node_modules/bcrypt-shoal")),
    bcryptjs: suiteWith(fromRoot("node_modules/bcryptjs")),
  };
  const names = Object.keys(suites);
  const results = await interleave(1, names, (name) => runSuite(suites[name]), { warmUp: false });
  const [mb, seconds] = [seriesOf(results, "mb"), seriesOf(results, "seconds")];
  return {
    title,
    tables: [
      byName(`${FILES} Jest files`, names, {
        "Peak memory, MB": (name) => spread(mb[name]),
        ...againstBase("The whole run, seconds", seconds, "bcryptjs", "time"),
      }),
    ],
    targets: [
      atMost(`Peak memory of ${FILES} Jest files, × bcryptjs's`, ratio(mb[OURS], mb.bcryptjs), 1.3),
    ],
  };
}
