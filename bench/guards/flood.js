// The event loop under a flood, and logins during an import.
import { contestant, interleave, withField } from "../contest.js";
import { ADDON, BCRYPTJS, PUBLISHED, NO_THREADS, OURS } from "../libraries.js";
import {
  againstBase,
  atLeast,
  atMost,
  byName,
  median,
  percentile,
  ratio,
  seriesOf,
  spread,
} from "../report.js";

const NAMES = [...PUBLISHED, NO_THREADS];

export async function measure() {
  const { flight, logins } = await withField(NAMES, contestant, async (_, field) => {
    async function inFlight(name) {
      await field[name].run("warmUp");
      return field[name].run("inFlight", 64);
    }
    const flight = await interleave(2, NAMES, inFlight, { warmUp: false });
    await field[OURS].run("warmUp");
    return { flight, logins: await field[OURS].run("duringImport", 30) };
  });
  const [rate, stall] = [seriesOf(flight, "rate"), seriesOf(flight, "stall")];
  const LOGINS = { "Nothing else": logins.idle, "An import of 2,000 hashes": logins.busy };

  return {
    title: "A flood",
    tables: [
      byName("Against the addon", NAMES, {
        ...againstBase("64 in flight, a second", rate, ADDON, "rate"),
        "Longest stall, ms": (name) => spread(stall[name]),
      }),
      byName("In the background", Object.keys(LOGINS), {
        "A login, ms": (name) => spread(LOGINS[name]),
      }),
    ],
    targets: [
      atLeast("bcryptjs's longest stall, × ours", ratio(stall[BCRYPTJS], stall[OURS]), 200),
      atMost(
        "A login's 95th percentile during an import, × its idle median",
        percentile(logins.busy, 0.95) / median(logins.idle),
        2,
      ),
    ],
  };
}
