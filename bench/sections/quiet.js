// A server that has a login now and then.
import { setTimeout as sleep } from "node:timers/promises";
import { addonFolder } from "../../tests/support/packed.js";
import { contestant, interleave, withField } from "../contest.js";
import { ADDON, NO_THREADS, OURS, PUBLISHED } from "../libraries.js";
import { atLeast, atMost, median, ratio, seriesOf } from "../report.js";
import { plainRow } from "../rows.js";

const SILENCE_MS = 60_000;
/** Each process gives one figure. */
const PROCESSES = 5;
const SECOND_TARBALL = "the second tarball";
const NAMES = [...PUBLISHED, SECOND_TARBALL];

let servers;
let silence;

/** The servers have their first two logins now, and keep silent while earlier sections run. */
export async function prepare() {
  const folder = await addonFolder();
  async function start(name) {
    const server = contestant(name === SECOND_TARBALL ? folder : name);
    await server.run("besideRoute");
    await server.run("besideRoute");
    return server;
  }
  servers = await interleave(PROCESSES, NAMES, start, { warmUp: false });
  silence = sleep(SILENCE_MS);
}

async function afterSilence() {
  await silence;
  const login = (name, round) => servers[name][round].run("besideRoute");
  const results = await interleave(PROCESSES, NAMES, login, { warmUp: false });
  for (const server of Object.values(servers).flat()) server.stop();
  return results;
}

function withoutThreads() {
  const start = (name) => contestant(name === OURS ? NO_THREADS : name);
  return withField(PUBLISHED, start, async (race) => ({
    beside: await race(20, "besideRoute"),
    share: seriesOf(await race(10, "inBusyLoop", undefined, [OURS]), "share"),
  }));
}

export async function measure() {
  const logins = await afterSilence();
  const [threadMs, routeMs] = [seriesOf(logins, "threadMs"), seriesOf(logins, "routeMs")];
  const { beside, share } = await withoutThreads();
  const ownRouteMs = seriesOf(beside, "routeMs");
  const routeShare = ratio(ownRouteMs[OURS], seriesOf(beside, "loginMs")[OURS]);
  const routeRow = plainRow("Ten network round trips during one login, ms", routeMs);

  return {
    title: "A quiet server",
    rows: [
      plainRow("One login after a minute of silence, ms", seriesOf(logins, "loginMs")),
      routeRow,
      plainRow("The calling thread's time for the login and the round trips, ms", threadMs),
      plainRow("The round trips with `threads: 0`, ms", ownRouteMs),
    ],
    headlines: [routeRow],
    targets: [
      ...[OURS, SECOND_TARBALL].flatMap((name) => [
        atMost(`After silence, ${name}: the calling thread, ms`, median(threadMs[name]), 5),
        atMost(
          `After silence, ${name}: ten round trips, × beside the addon`,
          median(routeMs[name]) / median(routeMs[ADDON]),
          3,
        ),
      ]),
      atMost("With no threads: ten round trips, as a share of the login", routeShare, 0.15),
      atLeast("With no threads: the hash's share of a busy thread", median(share[OURS]), 0.4),
    ],
  };
}
