// Both kernels on one core, against every other library.
import { againstBestForm } from "../best-form.js";
import { contestant, withField } from "../contest.js";
import { ADDON, BCRYPTJS, JS_KERNEL, NODE_RS, OURS } from "../libraries.js";
import { byName, quietAgainstBase, quietAtLeast, seriesOf } from "../report.js";

const NAMES = [OURS, JS_KERNEL, ADDON, NODE_RS, "hash-wasm", BCRYPTJS, "bcrypt-ts"];

export async function measure() {
  const start = (name) => contestant(name, { oneCore: true });
  const { one, twelve } = await withField(NAMES, start, async (race) => ({
    one: seriesOf(await race(40, "blocking", {}), "ms"),
    twelve: seriesOf(
      await race(20, "atOnce", { length: 12, cost: 8 }, [JS_KERNEL, BCRYPTJS]),
      "ms",
    ),
  }));
  const { note, targets } = await againstBestForm([JS_KERNEL], "js", 10);
  return {
    title: "Kernels",
    tables: [
      byName("Against bcryptjs", NAMES, {
        ...quietAgainstBase("One hash", one, BCRYPTJS),
        ...quietAgainstBase("Twelve at once at cost 8", twelve, BCRYPTJS),
      }),
    ],
    notes: [note],
    targets: [
      quietAtLeast(`${JS_KERNEL}: one hash, × bcryptjs`, one[JS_KERNEL], one[BCRYPTJS], 1.1),
      quietAtLeast(
        `${JS_KERNEL}: twelve at once, × bcryptjs`,
        twelve[JS_KERNEL],
        twelve[BCRYPTJS],
        2.2,
      ),
      ...targets,
    ],
  };
}
