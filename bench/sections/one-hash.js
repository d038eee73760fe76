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

/** The speeds that a lone hash must reach against the faster native library. */
export const LEAST_SYNC = forCpu(1.04, 0.97);
export const LEAST_ASYNC = forCpu(1.02, 0.93);

function againstNative(work, times, least) {
  const base = times[fasterNative(times)];
  return quietAtLeast(`${work}, × the faster native one`, times[OURS], base, least);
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
      againstNative("One sync hash", blocking, LEAST_SYNC),
      againstNative("One async hash", lone, LEAST_ASYNC),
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
