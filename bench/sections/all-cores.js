import { contestant, interleave, withField } from "../contest.js";
import { NODES } from "../engines.js";
import { ADDON, NODE_RS, NO_THREADS, OURS } from "../libraries.js";
import { forCpu, physicalCoresInUse } from "../machine.js";
import {
  againstBase,
  atLeast,
  atMost,
  byName,
  median,
  percentile,
  quietAgainstBase,
  quietAtLeast,
  ratio,
  seriesOf,
  spread,
} from "../report.js";

const NAMES = [OURS, NO_THREADS, ADDON, NODE_RS, "bcryptjs"];

/** Both engines are in one race, so that their figures can be compared. */
async function bursts() {
  const entries = Object.entries(NODES).flatMap(([engine, node]) =>
    [OURS, ADDON].map((library) => [`${engine}, ${library}`, { library, runtime: [node] }]),
  );
  const field = Object.fromEntries(entries);
  const start = (name) => contestant(field[name].library, field[name]);
  return withField(Object.keys(field), start, async (race) => {
    await race(1, "warmUp", {}, undefined, { warmUp: false });
    return seriesOf(await race(20, "atOnce", { length: 32 }, undefined, { warmUp: false }), "ms");
  });
}

function steadyWork() {
  return withField(NAMES, contestant, async (race, field) => {
    async function inFlight(name) {
      await field[name].run("warmUp");
      return field[name].run("inFlight", 64);
    }
    const flight = await interleave(2, NAMES, inFlight, { warmUp: false });
    await field[OURS].run("warmUp");
    const lone = seriesOf(await race(20, "atOnce", { length: 1 }), "ms");
    return { flight, lone, logins: await field[OURS].run("duringImport", 30) };
  });
}

export async function measure() {
  const burst = await bursts();
  const { flight, lone, logins } = await steadyWork();
  const [rate, stall] = [seriesOf(flight, "rate"), seriesOf(flight, "stall")];
  const burstOn = (engine) => ({
    [OURS]: burst[`${engine}, ${OURS}`],
    [ADDON]: burst[`${engine}, ${ADDON}`],
  });
  const engines = Object.keys(NODES);
  const LOGINS = { "Nothing else": logins.idle, "An import of 2,000 hashes": logins.busy };

  return {
    title: "All cores",
    tables: [
      byName(
        "32 at once, against the addon",
        [OURS, ADDON],
        Object.assign(...engines.map((each) => quietAgainstBase(each, burstOn(each), ADDON))),
      ),
      byName("Against the addon", NAMES, {
        ...againstBase("64 in flight, a second", rate, ADDON, "rate"),
        "Longest stall, ms": (name) => spread(stall[name]),
        ...quietAgainstBase("One at a time", lone, ADDON),
      }),
      byName("In the background", Object.keys(LOGINS), {
        "A login, ms": (name) => spread(LOGINS[name]),
      }),
    ],
    targets: [
      ...engines.map((engine) => {
        const times = burstOn(engine);
        const work = `${engine}: 32 at once on all cores, × the addon`;
        return quietAtLeast(work, times[OURS], times[ADDON], forCpu(2.4, 1.7));
      }),
      atLeast(
        "64 in flight, × our one-core rate times the cores",
        ratio(rate[OURS], rate[NO_THREADS]) / physicalCoresInUse(),
        0.9,
      ),
      quietAtLeast("One async compare at a time, × the addon", lone[OURS], lone[ADDON], 0.93),
      atLeast("bcryptjs's longest stall, × ours", ratio(stall.bcryptjs, stall[OURS]), 200),
      atMost(
        "A login's 95th percentile during an import, × its idle median",
        percentile(logins.busy, 0.95) / median(logins.idle),
        2,
      ),
    ],
    figures: { burstMs: burstOn("Node 24"), bcryptjsRate: rate.bcryptjs },
  };
}
