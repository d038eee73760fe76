// examples/express in a process of its own, loaded from this one over loopback.
import { Agent, request } from "node:http";
import { startService } from "../tests/matrix/support/service.js";
import { withThreads } from "./contest.js";
import { percentile } from "./report.js";
import { PASSWORD, check, timed } from "./tasks.js";

const CLIENTS = 32;
const PROBE_MS = 10;
const USER = { name: "user", password: PASSWORD };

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
  return { ms: ms / (CLIENTS * loginsEach), p99: percentile(latencies, 0.99) };
}

/** `library` is a package's folder. `run` gives the time for a login, and a trivial route's latency. */
export async function startExpress(library) {
  const { url, post, stop } = await startService(library, {
    database: ":memory:",
    env: withThreads(),
  });
  check((await post("/register", USER)).status === 201, "register");
  check((await post("/login", { ...USER, password: "wrong" })).status === 401, "a wrong login");
  return { run: (loginsEach) => load(url, loginsEach), stop };
}
