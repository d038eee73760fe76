// The counters of `status`, and the diagnostics channel.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { refusal, times, until } from "../support/outcome.js";
import { inApplication } from "../support/packed.js";
import { warmUp } from "../support/process.js";

const CHANNEL = "bcrypt-shoal:job";

for (const threads of [0, 2]) {
  describe(`metrics, with ${threads} threads`, () => {
    let events;
    const note = (event) => events.push(event);
    beforeEach(async () => {
      bcrypt.configure({ threads });
      await warmUp(bcrypt);
      events = [];
      subscribe(CHANNEL, note);
    });
    afterEach(() => unsubscribe(CHANNEL, note));

    it("tell of each async job once, by its cost, its times and its outcome alone", async () => {
      const before = bcrypt.status();
      await bcrypt.compare("hunter2", HASH_OF_A);
      await bcrypt.hash("hunter2", 5, { background: true });
      await refusal(bcrypt.hash("hunter2", 29, { signal: AbortSignal.timeout(20) }));
      await refusal(bcrypt.hash("hunter2", 6, { signal: AbortSignal.abort() }));
      await refusal(bcrypt.hash("hunter2", 30, { onProgress: () => expect.fail() }));
      await refusal(bcrypt.hash("hunter2", 7, { onProgress: (done) => done < 1 || expect.fail() }));
      bcrypt.hashSync("hunter2", 4);
      bcrypt.configure({ maxCost: 8, maxPending: 1 });
      await refusal(bcrypt.hash("hunter2", 9));
      await refusal(() => bcrypt.hashSync("hunter2", 9));
      await Promise.allSettled([bcrypt.hash("hunter2", 8), bcrypt.hash("hunter2", 4)]);

      expect(events.map(({ cost, outcome }) => `${cost} ${outcome}`)).to.eql([
        ...["4 completed", "5 completed", "29 aborted", "6 aborted", "30 aborted", "7 completed"],
        ...["9 refused", "4 refused", "8 completed"],
      ]);
      for (const event of events) {
        expect(event).to.have.all.keys("cost", "waitMs", "runMs", "outcome");
        expect(Math.min(event.waitMs, event.runMs)).to.be.at.least(0);
      }
      expect(bcrypt.status()).to.include({
        completed: before.completed + 4,
        refused: before.refused + 3,
        threadDeaths: before.threadDeaths,
      });
    });

    it("count as waiting the time without a lane, on a thread too", async () => {
      const stop = new AbortController();
      const lanes = 4 * Math.max(threads, 1);
      // A job reports progress only from a lane, and not before 100 ms.
      const inLanes = new Set();
      const jobs = times(3 * lanes, (index) => {
        const onProgress = (done) => done > 0 && inLanes.add(index);
        return bcrypt.compare("a", hashAt(31), { signal: stop.signal, onProgress });
      });
      await until(() => inLanes.size >= lanes);
      stop.abort();
      await Promise.allSettled(jobs);
      const ran = events.filter(({ runMs }) => runMs > 0);
      expect(events).to.have.length(3 * lanes);
      expect(ran).to.have.length(lanes);
      const waited = events.filter(({ runMs }) => runMs === 0);
      expect(Math.min(...waited.map(({ waitMs }) => waitMs))).to.be.above(50);
    });
  });
}

describe("metrics", () => {
  it("ask a thread for no more messages while nobody has subscribed", async () => {
    const replies = await inApplication(async (require, _, warmUp) => {
      const bcrypt = require("bcrypt-shoal");
      const types = [];
      process.on("worker", (worker) => worker.on("message", ({ type }) => types.push(type)));
      bcrypt.configure({ threads: 1 });
      await warmUp(bcrypt);
      const repliesToAHash = async () => (
        (types.length = 0),
        await bcrypt.hash("a", 4),
        await new Promise(setImmediate),
        [...types]
      );
      await repliesToAHash();
      const alone = await repliesToAHash();
      require("node:diagnostics_channel").subscribe("bcrypt-shoal:job", () => {});
      return [alone, await repliesToAHash()];
    });
    expect(replies).to.eql([["digest"], ["started", "digest"]]);
  });

  it("count a thread that is killed, and its jobs once", async () => {
    const counts = await inApplication(async (require, _, warmUp) => {
      const bcrypt = require("bcrypt-shoal");
      let thread;
      process.on("worker", (worker) => (thread = worker));
      bcrypt.configure({ threads: 1 });
      const before = await warmUp(bcrypt);
      const jobs = Array.from({ length: 8 }, () => bcrypt.hash("a", 10));
      await thread.terminate();
      await Promise.all(jobs);
      const { completed, threadDeaths } = bcrypt.status();
      return [before.threadDeaths, threadDeaths, completed - before.completed];
    });
    expect(counts).to.eql([0, 1, 8]);
  });

  it("lose no hash to a subscriber that throws", async () => {
    const result = await inApplication(async (require) => {
      const bcrypt = require("bcrypt-shoal");
      let uncaught = 0;
      process.on("uncaughtException", () => uncaught++);
      require("node:diagnostics_channel").subscribe("bcrypt-shoal:job", () => JSON.parse("{"));
      const hashes = await Promise.all(Array.from({ length: 6 }, () => bcrypt.hash("a", 4)));
      await new Promise(setImmediate);
      return [hashes.every((hash) => bcrypt.compareSync("a", hash)), uncaught];
    });
    expect(result).to.eql([true, 6]);
  });
});
