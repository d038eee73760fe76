import { inOwnProcess, interleave } from "../contest.js";
import { ADDON, NODE_RS, OURS } from "../libraries.js";
import { byName, quietAgainstBase, quietAtLeast, seriesOf } from "../report.js";

const PACKAGES = { [OURS]: OURS, [ADDON]: "bcrypt", [NODE_RS]: NODE_RS, bcryptjs: "bcryptjs" };
const NAMES = Object.keys(PACKAGES);
const WAYS = {
  "import and compare": ["import", "compare"],
  "import and compareSync": ["import", "compareSync"],
  "require and compare": ["require", "compare"],
};

export async function measure() {
  const columns = {};
  const targets = [];
  for (const [way, args] of Object.entries(WAYS)) {
    // The target needs only two, so the others are measured in one way.
    const names = targets.length === 0 ? NAMES : [OURS, ADDON];
    const once = (name) => inOwnProcess("first-hash.js", [PACKAGES[name], ...args]);
    const times = seriesOf(await interleave(20, names, once), "ms");
    Object.assign(columns, quietAgainstBase(way, times, ADDON));
    targets.push(
      quietAtLeast(`A fresh process, ${way}, × the addon`, times[OURS], times[ADDON], 0.92),
    );
  }
  return {
    title: "Load and first hash of a fresh process",
    tables: [byName("Against the addon", NAMES, columns)],
    targets,
  };
}
