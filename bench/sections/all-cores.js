import { contestant, withField } from "../contest.js";
import { ADDON, OURS, PEERS } from "../libraries.js";
import { forCpu, physicalCoresInUse } from "../machine.js";
import { againstBase, atLeast, byName, ratio, seriesOf, spread } from "../report.js";

const NO_THREADS = `${OURS}, no threads`;
const NAMES = [OURS, NO_THREADS, ...PEERS];

export async function measure() {
  const [flight, lone] = await withField(
    NAMES,
    (name) => (name === NO_THREADS ? contestant(OURS, { oneCore: true }) : contestant(name)),
    async (race) => [
      await race(7, "inFlight", 64),
      seriesOf(await race(15, "oneAtATime", 3), "ms"),
    ],
  );
  const [rate, stall] = [seriesOf(flight, "rate"), seriesOf(flight, "stall")];

  return {
    title: "All cores",
    tables: [
      byName("Against the addon", NAMES, {
        ...againstBase("64 in flight, a second", rate, ADDON, "rate"),
        "Longest stall, ms": (name) => spread(stall[name]),
        ...againstBase("One at a time, ms", lone, ADDON, "time"),
      }),
    ],
    targets: [
      atLeast("64 in flight, × the addon", ratio(rate[OURS], rate[ADDON]), forCpu(2.4, 1.7)),
      atLeast(
        "64 in flight, × our one-core rate times the cores",
        ratio(rate[OURS], rate[NO_THREADS]) / physicalCoresInUse(),
        0.9,
      ),
      atLeast("One async compare at a time, × the addon", ratio(lone[ADDON], lone[OURS]), 0.93),
      atLeast("bcryptjs's longest stall, × ours", ratio(stall.bcryptjs, stall[OURS]), 200),
    ],
    chart: { rate, stall },
  };
}
