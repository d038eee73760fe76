// Login latency against offered load, with random arrivals.
import { createHash } from "node:crypto";
import { contestant, interleave, withField } from "../contest.js";
import { ADDON, OURS } from "../libraries.js";
import { atMost, byName, figure, median, percentile, seriesOf } from "../report.js";

const NAMES = [OURS, ADDON, "bcryptjs"];
const ROUND_MS = 7000;
/** Multiples of what the addon can serve, and the rounds at each. Few calls come at the lowest. */
const ROUNDS_AT = new Map([
  [0.25, 3],
  [0.5, 1],
  [0.8, 1],
  [1.2, 1],
  [1.6, 1],
  [2.1, 1],
]);
/** A library whose 99th percentile has passed this is offered no more. */
const GIVEN_UP_MS = 2000;

/** From 0 to 1, and the same in every run. */
function chance(...seed) {
  return createHash("sha256").update(seed.join()).digest().readUInt32BE() / 2 ** 32;
}

/** Poisson arrivals of a known count lie evenly at random, so each round has exactly its load. */
function dueTimes(perSecond, ...seed) {
  const length = Math.round((perSecond * ROUND_MS) / 1000);
  const times = Array.from({ length }, (_, index) => ROUND_MS * chance(index, ...seed));
  return times.sort((a, b) => a - b);
}

async function curvesOf(race, field) {
  const capacity =
    1000 / median(seriesOf(await race(3, "atOnce", { length: 16 }, [ADDON]), "ms")[ADDON]);
  const curves = Object.fromEntries(NAMES.map((name) => [name, []]));
  let names = NAMES;
  for (const [load, rounds] of ROUNDS_AT) {
    const perSecond = load * capacity;
    async function offer(name, round) {
      // No target needs more of bcryptjs than one round.
      if (name === "bcryptjs" && round > 0) return [];
      await field[name].run("warmUp");
      return field[name].run("arrivals", dueTimes(perSecond, load, round));
    }
    const results = await interleave(rounds, names, offer, { warmUp: false });
    for (const name of names) {
      const latencies = results[name].flat();
      const p99 = percentile(latencies, 0.99);
      curves[name].push({ load, perSecond, median: median(latencies), p99 });
    }
    // The addon is needed at 1.6, however it does.
    const isNeeded = (name) => name === ADDON && load < 1.6;
    names = names.filter((name) => isNeeded(name) || curves[name].at(-1).p99 < GIVEN_UP_MS);
  }
  return { capacity, curves };
}

export async function measure() {
  const { capacity, curves } = await withField(NAMES, contestant, curvesOf);
  const at = (name, load) => curves[name].find((point) => point.load === load);
  const cell = (point) => (point ? `${figure(point.median)}, ${figure(point.p99)}` : "");
  const columns = Array.from(ROUNDS_AT.keys(), (load) => [
    `${load} × (${Math.round(load * capacity)} a second)`,
    (name) => cell(at(name, load)),
  ]);
  const againstAddon = (load, field) => at(OURS, load)[field] / at(ADDON, load)[field];

  return {
    title: "Latency against load",
    tables: [byName("Median and 99th percentile, ms", NAMES, Object.fromEntries(columns))],
    targets: [
      atMost("At 0.25 of the addon's capacity: median, × its", againstAddon(0.25, "median"), 1.03),
      atMost(
        "At 0.25 of the addon's capacity: 99th percentile, × its",
        againstAddon(0.25, "p99"),
        1.15,
      ),
      atMost(
        "At 1.6 of the addon's capacity: 99th percentile, × its",
        againstAddon(1.6, "p99"),
        0.1,
      ),
    ],
    figures: { curves },
  };
}
