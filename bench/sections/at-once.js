import { againstBestForm } from "../best-form.js";
import { contestant, withField } from "../contest.js";
import { ADDON, NO_THREADS, OURS, PUBLISHED } from "../libraries.js";
import { THREADS, forCpu } from "../machine.js";
import { quietAtLeast, seriesOf } from "../report.js";
import { perSecond, speedRow } from "../rows.js";

/** For each length of burst, the rounds. Resolves to the times at each. */
function bursts(roundsAt, settings) {
  const start = (name) => contestant(name, settings);
  return withField(PUBLISHED, start, async (race) => {
    await race(0, "warmUp");
    const times = {};
    for (const [length, rounds] of Object.entries(roundsAt)) {
      times[length] = seriesOf(await race(rounds, "atOnce", { length: Number(length) }), "ms");
    }
    return times;
  });
}

export async function measure() {
  const { 2: two, 4: four } = await bursts({ 2: 20, 4: 40 }, { oneCore: true });
  const [flood] = Object.values(await bursts({ [16 * THREADS]: 12 }));
  const { note, targets } = await againstBestForm([OURS, NO_THREADS], "wasm", 20);
  const floodRow = speedRow("Many at once on all cores, hashes a second", flood, perSecond);
  return {
    title: "Several at once",
    rows: [
      speedRow("Two at once on one core, hashes a second", two, perSecond),
      speedRow("Four at once on one core, hashes a second", four, perSecond),
      floodRow,
    ],
    headlines: [floodRow],
    notes: [note],
    targets: [
      ...targets,
      quietAtLeast(
        "Four at once on one core, × the addon",
        four[OURS],
        four[ADDON],
        forCpu(parseInt(process.versions.v8) < 13 ? 2.6 : 2.75, 1.85),
      ),
      quietAtLeast(
        "Many at once on all cores, × the addon",
        flood[OURS],
        flood[ADDON],
        forCpu(2.4, 1.7),
      ),
    ],
  };
}
