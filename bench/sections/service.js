import { setTimeout as sleep } from "node:timers/promises";
import { fromRoot } from "../../tests/support/paths.js";
import { interleave, withField } from "../contest.js";
import { startExpress } from "../express.js";
import { ADDON, BCRYPTJS, NODE_RS, OURS, PUBLISHED } from "../libraries.js";
import { THREADS, forCpu } from "../machine.js";
import { atLeast, atMost, ratio, seriesOf } from "../report.js";
import { perSecond, plainRow, speedRow } from "../rows.js";

const ROUNDS = 3;
/** All our threads but one end after 10 idle seconds, so each round starts them again. */
const REST_MS = 11_000;

/** Each library's folder, and how many logins each client makes in a round of about 3 seconds. */
const FIELD = {
  [OURS]: [fromRoot(), 3 * THREADS],
  [ADDON]: [fromRoot("node_modules/bcrypt"), Math.ceil(1.5 * THREADS)],
  [NODE_RS]: [fromRoot("bench/programs/node-rs"), Math.ceil(1.5 * THREADS)],
  [BCRYPTJS]: [fromRoot("node_modules/bcryptjs"), 1],
};

async function start(name) {
  const [folder, loginsEach] = FIELD[name];
  const service = await startExpress(folder);
  await service.run(1); // So that the first round does not time the compiling of Express.
  let restedAt = performance.now() + REST_MS;
  async function run() {
    await sleep(Math.max(restedAt - performance.now(), 0));
    const result = await service.run(loginsEach);
    restedAt = performance.now() + REST_MS;
    return result;
  }
  return { run, stop: service.stop };
}

export async function measure() {
  const inOneOrder = { warmUp: false, reverse: false };
  const results = await withField(PUBLISHED, start, (_, field) =>
    interleave(ROUNDS, PUBLISHED, (name) => field[name].run(), inOneOrder),
  );
  const [ms, p99] = [seriesOf(results, "ms"), seriesOf(results, "p99")];
  const rows = [
    speedRow("An Express service with 32 clients, logins a second", ms, perSecond),
    plainRow("Another route of the Express service, 99th percentile in ms", p99),
  ];
  return {
    title: "The service",
    rows,
    headlines: rows,
    targets: [
      atLeast("Service logins, × the addon", ratio(ms[ADDON], ms[OURS]), forCpu(2, 1.5)),
      atMost(
        "A trivial route's 99th percentile in the worst round, × the addon's",
        Math.max(...p99[OURS]) / Math.max(...p99[ADDON]),
        1.5,
      ),
    ],
  };
}
