import { contestant, firstHashTimes, withField } from "../contest.js";
import { ADDON, BCRYPTJS, MAIN_THREE, OURS } from "../libraries.js";
import { forCpu } from "../machine.js";
import { quietAtLeast, seriesOf } from "../report.js";
import { speedRow } from "../rows.js";

const PACKAGES = { [OURS]: "bcrypt-shoal", [ADDON]: "bcrypt", [BCRYPTJS]: "bcryptjs" };
const ROUNDS = 20;

export async function measure() {
  const { blocking, lone } = await withField(MAIN_THREE, contestant, async (race) => ({
    blocking: seriesOf(await race(ROUNDS, "blocking", {}), "ms"),
    lone: seriesOf(await race(ROUNDS, "atOnce", { length: 1 }), "ms"),
  }));
  const first = await firstHashTimes(ROUNDS, PACKAGES, "import", "compare");
  const loneRow = speedRow("One async hash, ms", lone);
  return {
    title: "One hash",
    rows: [
      speedRow("One sync hash, ms", blocking),
      loneRow,
      speedRow("Import and first hash of a process, ms", first),
    ],
    headlines: [loneRow],
    targets: [
      quietAtLeast("One sync hash, × the addon", blocking[OURS], blocking[ADDON], 0.97),
      quietAtLeast("One async hash, × the addon", lone[OURS], lone[ADDON], 0.93),
      quietAtLeast(
        "Import and first hash, × the addon",
        first[OURS],
        first[ADDON],
        forCpu(0.92, 0.95),
      ),
    ],
  };
}
