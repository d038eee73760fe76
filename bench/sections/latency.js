// Login latency against offered load, with random arrivals.
import { createHash } from "node:crypto";
import { contestant, withField } from "../contest.js";
import { ADDON, OURS, PUBLISHED } from "../libraries.js";
import { atMost, median, percentile, seriesOf } from "../report.js";
import { plainRow } from "../rows.js";

const ROUND_MS = 5000;
/** Multiples of what the addon can serve. */
const LOADS = [0.25, 0.8, 1.2, 1.6, 2.1];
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
  const curves = Object.fromEntries(PUBLISHED.map((name) => [name, []]));
  let names = PUBLISHED;
  for (const load of LOADS) {
    const perSecond = load * capacity;
    for (const name of names) {
      await field[name].run("warmUp");
      const latencies = await field[name].run("arrivals", dueTimes(perSecond, load));
      const p99 = percentile(latencies, 0.99);
      curves[name].push({ load, perSecond, median: median(latencies), p99 });
    }
    // A target compares these two at 1.6, however they do.
    const isNeeded = (name) => [OURS, ADDON].includes(name) && load < 1.6;
    names = names.filter((name) => isNeeded(name) || curves[name].at(-1).p99 < GIVEN_UP_MS);
  }
  return { capacity, curves };
}

export async function measure() {
  const { capacity, curves } = await withField(PUBLISHED, contestant, curvesOf);
  const at = (name, load) => curves[name].find((point) => point.load === load);
  function rowsAt(load) {
    const figureOf = (point, field) => (point ? [point[field]] : "overloaded");
    const series = (field) =>
      Object.fromEntries(PUBLISHED.map((name) => [name, figureOf(at(name, load), field)]));
    const work = `Latency at ${Math.round(load * capacity)} logins a second`;
    return [
      plainRow(`${work}, median in ms`, series("median")),
      plainRow(`${work}, 99th percentile in ms`, series("p99")),
    ];
  }
  const againstAddon = (load, field) => at(OURS, load)[field] / at(ADDON, load)[field];

  return {
    title: "Latency against load",
    rows: LOADS.flatMap(rowsAt),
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
    curves,
  };
}
