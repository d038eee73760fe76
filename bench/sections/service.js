// examples/express in a process of its own, loaded from this one over loopback.
import { Agent, request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startService } from "../../tests/matrix/support/service.js";
import { installedAsAddon } from "../../tests/support/packed.js";
import { fromRoot } from "../../tests/support/paths.js";
import { withField, withThreads } from "../contest.js";
import { NODE_24, installMatrix } from "../engines.js";
import { ADDON, AS_ADDON, NODE_RS, OURS } from "../libraries.js";
import { forCpu } from "../machine.js";
import {
  againstBase,
  atLeast,
  atMost,
  byName,
  percentile,
  ratio,
  seriesOf,
  spread,
  within,
} from "../report.js";
import { PASSWORD, check, timed } from "../tasks.js";

const CLIENTS = 32;
const PROBE_MS = 10;
/** Our threads end after 10 idle seconds, so each round starts them again: our worst case. */
const REST_MS = 11_000;
/** Only many short rounds can tell the two entries apart to 3%. */
const BURST_ROUNDS = 80;
const USER = { name: "user", password: PASSWORD };

/** Each library's folder, and how many logins each client makes in a round of 3 to 5 seconds. */
const FIELD = {
  [OURS]: [fromRoot(), 12],
  [ADDON]: [fromRoot("node_modules/bcrypt"), 5],
  [NODE_RS]: [fromRoot("bench/adapters/node-rs"), 3],
  bcryptjs: [fromRoot("node_modules/bcryptjs"), 1],
};

const addonFolder = async () => join(await installedAsAddon(), "node_modules/bcrypt");

function send(agent, url, body) {
  const options = body ? { method: "POST", headers: { "content-type": "application/json" } } : {};
  return new Promise((resolve, reject) => {
    request(url, { agent, ...options }, (response) =>
      response.resume().on("end", () => resolve(response.statusCode)),
    )
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

async function load(url, loginsEach) {
  const agent = new Agent({ keepAlive: true });
  const succeed = async (...args) => check((await send(agent, ...args)) === 200, args[0]);
  // Probes go out by the clock and not in turn, so that a frozen server cannot avoid them.
  const probes = [];
  const timer = setInterval(() => probes.push(timed(() => succeed(`${url}/health`))), PROBE_MS);
  const client = async () => {
    for (let login = 0; login < loginsEach; login++) await succeed(`${url}/login`, USER);
  };
  const ms = await timed(() => Promise.all(Array.from({ length: CLIENTS }, client))).finally(() =>
    clearInterval(timer),
  );
  const latencies = await Promise.all(probes);
  agent.destroy();
  return {
    rate: (1000 * CLIENTS * loginsEach) / ms,
    p99: percentile(latencies, 0.99),
  };
}

async function start(name) {
  const [library, loginsEach] = name === AS_ADDON ? [await addonFolder()] : FIELD[name];
  const settings = { node: NODE_24, sqlite: fromRoot("bench/adapters/sqlite"), env: withThreads() };
  const { url, post, stop } = await startService(library, settings);
  check((await post("/register", USER)).status === 201, "register");
  check((await post("/login", { ...USER, password: "wrong" })).status === 401, "a wrong login");
  await load(url, 1); // So that the first round does not time the compiling of Express.
  let restedAt = performance.now() + REST_MS;
  async function run(task) {
    if (task === "burst") return load(url, 1);
    await sleep(Math.max(restedAt - performance.now(), 0));
    const result = await load(url, loginsEach);
    restedAt = performance.now() + REST_MS;
    return result;
  }
  return { run, stop };
}

export async function measure() {
  await installMatrix();
  const names = Object.keys(FIELD);
  const inOneOrder = { warmUp: false, reverse: false };
  const entries = [OURS, AS_ADDON];
  const { results, bursts } = await withField([...names, AS_ADDON], start, async (race) => ({
    results: await race(5, "load", null, names, inOneOrder),
    bursts: await race(BURST_ROUNDS, "burst", null, entries),
  }));
  const burstRate = seriesOf(bursts, "rate");
  const [rate, p99] = [seriesOf(results, "rate"), seriesOf(results, "p99")];
  return {
    title: "The Express example, with 32 clients",
    tables: [
      byName("Against the addon", names, {
        ...againstBase("Logins, a second", rate, ADDON, "rate"),
        "A trivial route's 99th percentile, ms": (name) => spread(p99[name]),
      }),
      byName(
        "Against the main entry",
        entries,
        againstBase("Logins, a second", burstRate, OURS, "rate"),
      ),
    ],
    targets: [
      atLeast("Service logins, × the addon", ratio(rate[OURS], rate[ADDON]), forCpu(2, 1.5)),
      atMost(
        "A trivial route's 99th percentile in the worst round, × the addon's",
        Math.max(...p99[OURS]) / Math.max(...p99[ADDON]),
        1.5,
      ),
      within(
        "Service logins through bcrypt-shoal/node-bcrypt, × the main entry's",
        ratio(burstRate[AS_ADDON], burstRate[OURS]),
        0.03,
      ),
    ],
    figures: { serviceRate: rate, routeP99: p99 },
  };
}
