// The timed work that needs Node's modules.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { performance } from "node:perf_hooks";
import process from "node:process";
import { setImmediate } from "node:timers";
import { attempt, many, timed } from "./tasks.js";

const ROUND_TRIPS = 10;
const BUSY_TURN_MS = 5;

let database;

/** An echo server on loopback stands for the database. */
async function connectToDatabase() {
  const server = createServer((socket) => socket.on("data", (bytes) => socket.write(bytes)));
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return connect(server.address().port, "127.0.0.1");
}

async function route() {
  for (let trip = 0; trip < ROUND_TRIPS; trip++) {
    database.write("query");
    await once(database, "data");
  }
}

export const SERVER_TASKS = {
  /** One login, and another request's round trips that begin with it. */
  async besideRoute({ compare }) {
    database ??= await connectToDatabase();
    const before = performance.eventLoopUtilization();
    // The route begins first, since bcryptjs computes before its call returns.
    const [routeMs, loginMs] = await Promise.all([timed(route), timed(() => attempt(compare, 0))]);
    return { loginMs, routeMs, threadMs: performance.eventLoopUtilization(before).active };
  },

  /** The login's share of a thread on which other work is always ready. */
  async inBusyLoop({ compare }) {
    let othersMs = 0;
    let isOver = false;
    setImmediate(function work() {
      if (isOver) return;
      const started = performance.now();
      while (performance.now() - started < BUSY_TURN_MS);
      othersMs += performance.now() - started;
      setImmediate(work);
    });
    const ms = await timed(() => attempt(compare, 0));
    isOver = true;
    return { share: 1 - othersMs / ms };
  },

  /** Keeps 20 calls in flight. It needs --expose-gc, for the full collection of a long life. */
  async sustained({ compare }, seconds) {
    const deadline = performance.now() + 1000 * seconds;
    setTimeout(globalThis.gc, 1000);
    await many(20, async (client) => {
      while (performance.now() < deadline) await attempt(compare, client);
    });
    return { mb: process.memoryUsage.rss() / 1e6 };
  },
};
