import { contestant, inOwnProcess, interleave, withField } from "../contest.js";
import { ADDON, OURS, PEERS, JS_KERNEL } from "../libraries.js";
import { forCpu } from "../machine.js";
import { againstBase, atLeast, byName, ratio, seriesOf } from "../report.js";

const NAMES = [OURS, JS_KERNEL, ...PEERS];

export async function measure() {
  const [one, burst] = await withField(
    NAMES,
    (name) => contestant(name, { oneCore: true }),
    async (race) => [
      seriesOf(await race(15, "blocking", 3), "ms"),
      seriesOf(await race(9, "atOnce", 24), "rate"),
    ],
  );
  const first = async (form) =>
    seriesOf(
      await interleave(11, [OURS, ...PEERS], (name) => inOwnProcess("first-hash.js", [name, form])),
      "ms",
    );
  const [firstSync, firstAsync] = [await first("compareNow"), await first("compare")];

  return {
    title: "One core",
    tables: [
      byName("Against the addon", NAMES, {
        ...againstBase("One hash, ms", one, ADDON, "time"),
        ...againstBase("24 at once, a second", burst, ADDON, "rate"),
      }),
      byName("A fresh process, against bcryptjs", [OURS, ...PEERS], {
        ...againstBase("Load and sync hash, ms", firstSync, "bcryptjs", "time"),
        ...againstBase("Load and async hash, ms", firstAsync, "bcryptjs", "time"),
      }),
    ],
    targets: [
      atLeast("One hash, × the addon", ratio(one[ADDON], one[OURS]), 0.95),
      atLeast(
        "24 at once on one core, × the addon",
        ratio(burst[OURS], burst[ADDON]),
        forCpu(2.6, 1.75),
      ),
      atLeast(
        "First sync hash of a process, × bcryptjs",
        ratio(firstSync.bcryptjs, firstSync[OURS]),
        1,
      ),
      atLeast(
        "First async hash of a process, × bcryptjs",
        ratio(firstAsync.bcryptjs, firstAsync[OURS]),
        1,
      ),
      atLeast(
        "One hash on the JavaScript kernel, × bcryptjs",
        ratio(one.bcryptjs, one[JS_KERNEL]),
        1.1,
      ),
    ],
  };
}
