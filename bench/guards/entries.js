// The service on the second tarball, against the same on the main entry.
import { addonFolder } from "../../tests/support/packed.js";
import { fromRoot } from "../../tests/support/paths.js";
import { withField } from "../contest.js";
import { startExpress } from "../express.js";
import { againstBase, byName, ratio, seriesOf, within } from "../report.js";

/** Only many short rounds can tell the two apart to 3%. */
const ROUNDS = 80;

export async function measure() {
  const folders = { "The main entry": fromRoot(), "The second tarball": await addonFolder() };
  const names = Object.keys(folders);
  const [main, second] = names;
  const start = (name) => startExpress(folders[name]);
  const ms = seriesOf(await withField(names, start, (race) => race(ROUNDS, 1)), "ms");
  return {
    title: "The two entries in the service",
    tables: [byName("", names, againstBase("A login, ms", ms, main, "time"))],
    targets: [
      within(
        "Service logins on the second tarball, × the main entry's",
        ratio(ms[main], ms[second]),
        0.03,
      ),
    ],
  };
}
