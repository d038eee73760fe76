import { contestant, firstHashTimes, withField } from "../contest.js";
import { ADDON, BCRYPTJS, NODE_RS, OURS, PUBLISHED } from "../libraries.js";
import { forCpu } from "../machine.js";
import { quietAtLeast, seriesOf } from "../report.js";
import { fasterNative, perSecond, speedRow } from "../rows.js";

const PACKAGES = {
  [OURS]: "bcrypt-shoal",
  [ADDON]: "bcrypt",
  [NODE_RS]: "@node-rs/bcrypt",
  [BCRYPTJS]: "bcryptjs",
};
const ROUNDS = 40;

function againstNative(work, times, least) {
  return quietAtLeast(`${work}, × the faster native one`, times[OURS], fasterNative(times), least);
}

export async function measure() {
  const { blocking, lone, two } = await withField(PUBLISHED, contestant, async (race) => ({
    blocking: seriesOf(await race(ROUNDS, "blocking", {}), "ms"),
    lone: seriesOf(await race(ROUNDS, "atOnce", { length: 1 }), "ms"),
    two: seriesOf(await race(ROUNDS, "atOnce", { length: 2 }), "ms"),
  }));
  const first = await firstHashTimes(ROUNDS, PACKAGES, "import", "compare");
  const loneRow = speedRow("One async hash, ms", lone);
  return {
    title: "One hash",
    rows: [
      speedRow("One sync hash, ms", blocking),
      loneRow,
      speedRow("Import and first hash of a process, ms", first),
      speedRow("Two at once on two cores, hashes a second", two, perSecond),
    ],
    headlines: [loneRow],
    targets: [
      againstNative("One sync hash", blocking, forCpu(1.04, 0.97)),
      againstNative("One async hash", lone, forCpu(1.02, 0.93)),
      againstNative("Two at once on two cores", two, forCpu(1, 0.93)),
      quietAtLeast(
        "Import and first hash, × the addon",
        first[OURS],
        first[ADDON],
        forCpu(0.92, 0.95),
      ),
    ],
  };
}
