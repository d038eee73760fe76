// Threads that fail cost speed, and nothing else.
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { HASH_OF_A, saltAt } from "../support/known.js";
import { skip, skipWithoutUlimit, times } from "../support/outcome.js";
import { inApplication } from "../support/packed.js";

describe("failing threads", () => {
  it("give each caller one right answer while they are killed with jobs on them", async () => {
    const expected = times(40, (user) => bcryptjs.hashSync(`user ${user}`, saltAt(6 + (user % 3))));
    const { answers, kills } = await inApplication(
      async (require, hashes, warmUp) => {
        const bcrypt = require("bcrypt-shoal");
        const workers = new Set();
        process.on("worker", (worker) =>
          workers.add(worker.on("exit", () => workers.delete(worker))),
        );
        const [answers, kills] = [[], []];
        for (const victims of [1, 2, 3]) {
          bcrypt.configure({ threads: 3 });
          await warmUp(bcrypt);
          const calls = Array.from({ length: 3 * hashes.length }, (_, call) => {
            const [user, list] = [call % hashes.length, []];
            answers.push(list);
            return new Promise((resolve) => {
              bcrypt.hash(`user ${user}`, hashes[user], (error, hash) =>
                resolve(list.push(error ?? hash)),
              );
            });
          });
          await Promise.race(calls);
          kills.push(bcrypt.status().queued > 0);
          await Promise.all([...workers].slice(0, victims).map((worker) => worker.terminate()));
          await Promise.all(calls);
        }
        await new Promise((resolve) => process.once("beforeExit", resolve));
        return { answers, kills };
      },
      { data: expected },
    );
    expect(kills).to.eql([true, true, true]);
    expect(answers).to.eql(times(360, (call) => [expected[call % 40]]));
  });

  const WORKERS = {
    "does nothing": [
      `class extends require("events") { postMessage() {} ref() {} unref() {} terminate() {} }`,
      "a thread could not start: this runtime's Worker is not a real one",
    ],
    "never reports in": [
      `class extends Worker { constructor(_, options) { super("setInterval(() => {}, 1000)", options); } }`,
      "a thread started, but never became ready",
    ],
    "throws in the thread": [
      `class extends Worker { constructor(_, options) { super("throw new Error('no')", options); } }`,
      "a thread died: no",
    ],
    "cannot post": [
      `class extends Worker { postMessage() { throw new Error("no"); } }`,
      "a thread died: no",
    ],
  };
  for (const [name, [replacement, reason]] of Object.entries(WORKERS)) {
    it(`hold up no job where Worker ${name}`, async () => {
      const body = async (require, { replacement, hash }) => {
        const threads = require("node:worker_threads");
        threads.Worker = new Function("require", "Worker", `return ${replacement}`)(
          require,
          threads.Worker,
        );
        const bcrypt = require("bcrypt-shoal");
        // No timer fires before the answers are in, so they waited for none.
        const timers = require("node:timers");
        const due = [];
        timers.setTimeout = (then) => (due.push(then), { unref() {} });
        const answers = [];
        for (const password of "aba") answers.push(await bcrypt.compare(password, hash));
        while (bcrypt.status().threads > 0) {
          due.shift()?.();
          await bcrypt.hash("a", 4);
        }
        return { answers, ...bcrypt.status() };
      };
      const data = { replacement, hash: HASH_OF_A };
      const result = await inApplication(body, { data });
      expect(result).to.deep.include({
        answers: [true, false, true],
        threadKernels: [],
        threadFallback: reason,
      });
    });
  }

  it("come back under a queued batch, with no new call", async () => {
    const counts = await inApplication(async (require, _, warmUp) => {
      const bcrypt = require("bcrypt-shoal");
      const workers = [];
      process.on("worker", (worker) => workers.push(worker));
      bcrypt.configure({ threads: 2 });
      await warmUp(bcrypt);
      const stop = new AbortController();
      const { signal } = stop;
      const batch = Array.from({ length: 20 }, () => bcrypt.hash("a", 25, { signal }));
      await Promise.all(workers.map((worker) => worker.terminate()));
      const counts = [bcrypt.status().threads];
      for (let waits = 0; workers.length < 4 && waits < 200; waits++) {
        await new Promise((wake) => setTimeout(wake, 100));
      }
      counts.push(bcrypt.status().threads);
      stop.abort();
      await Promise.allSettled(batch);
      return counts;
    });
    expect(counts).to.eql([0, 2]);
  });

  const STALLS = {
    "the loop is blocked": () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 6000),
    "the process is frozen": (require) => {
      const line = `kill -STOP ${process.pid}; sleep 6; kill -CONT ${process.pid}`;
      require("node:child_process").execSync(line);
    },
  };
  for (const [name, stall] of Object.entries(STALLS)) {
    it(`are not counted as dead because ${name} for 6 s while they start`, async function () {
      if (name.includes("frozen") && process.platform === "win32") skip(this, "it needs SIGSTOP");
      const body = `async (require, _, warmUp) => {
        const bcrypt = require("bcrypt-shoal");
        bcrypt.configure({ threads: 1 });
        const jobs = [bcrypt.hash("a", 4), bcrypt.hash("a", 4)];
        await new Promise((resolve) => process.once("worker", resolve));
        (${stall})(require);
        await Promise.all([...jobs, bcrypt.hash("a", 4)]);
        return warmUp(bcrypt);
      }`;
      expect(await inApplication(body)).to.include({ threads: 1, threadDeaths: 0 });
    });
  }

  it("come back by themselves after a moment of EMFILE", async function () {
    skipWithoutUlimit(this);
    const body = async (require, hash, warmUp) => {
      const fs = require("node:fs");
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 1 });
      const files = [];
      try {
        for (;;) files.push(fs.openSync("/dev/null"));
      } catch {
        // Every descriptor is taken.
      }
      let answer = true;
      while (answer && !bcrypt.status().threadFallback) answer = await bcrypt.compare("a", hash);
      const during = bcrypt.status();
      for (const file of files) fs.closeSync(file);
      return { answer, during, after: await warmUp(bcrypt) };
    };
    const under = ["sh", "-c", 'ulimit -n 128 && exec "$@"', "sh"];
    const { answer, during, after } = await inApplication(body, { under, data: HASH_OF_A });
    expect(answer).to.equal(true);
    expect(during.threadFallback).to.include("EMFILE");
    expect(after).to.include({ threads: 1, threadFallback: null, kernel: "wasm" });
  });
});
