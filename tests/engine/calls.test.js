// What callers see must not depend on where their job runs.
import { AsyncLocalStorage } from "node:async_hooks";
import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import fc from "fast-check";
import { passwords } from "../support/arbitraries.js";
import { HASH_OF_A, SALT, hashAt, saltAt } from "../support/known.js";
import { refusal, sleep, times, until } from "../support/outcome.js";
import { warmUp } from "../support/process.js";

for (const threads of [0, 2]) {
  describe(`async calls, with ${threads} threads`, () => {
    beforeEach(async () => {
      bcrypt.configure({ threads });
      expect((await warmUp(bcrypt)).threads).to.equal(threads);
    });

    it("equal their sync results in any mix", () => {
      const job = fc.tuple(passwords, fc.integer({ min: 4, max: 7 }), fc.nat(4));
      const mix = fc.asyncProperty(fc.array(job, { maxLength: 20, size: "max" }), async (jobs) => {
        const checks = jobs.map(async ([password, cost, delay]) => {
          const salt = bcrypt.genSaltSync(cost);
          await sleep(delay);
          const pending = bcrypt.hash(password, salt);
          await sleep(delay);
          const expected = bcrypt.hashSync(password, salt); // While others are in the lanes.
          expect(await pending).to.equal(expected);
        });
        await Promise.all(checks);
      });
      return fc.assert(mix, { numRuns: 40 });
    });

    it("can be made from inside a callback", async () => {
      const inner = (resolve) => (_, hash) =>
        bcrypt.compare("a", hash, (__, ok) => resolve(ok && bcrypt.compareSync("a", hash)));
      const results = times(
        12,
        () => new Promise((resolve) => bcrypt.hash("a", 5, inner(resolve))),
      );
      expect(await Promise.all(results)).to.eql(times(12, () => true));
    });

    it("report progress as 0 first and 1 last", async () => {
      const seen = [];
      await bcrypt.hash("a", 8, null, (fraction) => seen.push(fraction));
      expect([seen[0], seen.at(-1)]).to.eql([0, 1]);
    });

    it("report rising progress on the way", async () => {
      const [seen, stop] = [[], new AbortController()];
      const onProgress = (fraction) => seen.push(fraction) === 4 && stop.abort();
      const error = await refusal(bcrypt.hash("a", 31, { onProgress, signal: stop.signal }));
      expect(error.name).to.equal("AbortError");
      expect(seen).to.eql([...new Set(seen)].sort((a, b) => a - b));
      expect(seen.at(-1)).to.be.below(1);
    });

    it("fail alone, and stop their work, when a progress callback throws", async () => {
      const thrown = new Error("from progress");
      const failing = bcrypt.hash("a", 25, null, (fraction) => {
        if (fraction > 0) throw thrown;
      });
      const others = times(6, () => bcrypt.hash("a", SALT));
      expect(await refusal(failing)).to.equal(thrown);
      expect(await Promise.all(others)).to.eql(times(6, () => HASH_OF_A));
      expect(bcrypt.status()).to.include({ running: 0, queued: 0 });
    });

    it("keep their caller's AsyncLocalStorage context", async () => {
      const storage = new AsyncLocalStorage();
      const contexts = times(12, (user) =>
        storage.run(user, async () => {
          const seen = new Set();
          const note = () => seen.add(storage.getStore());
          await new Promise((done) => bcrypt.compare("a", hashAt(11), () => done(note()), note));
          return [...seen];
        }),
      );
      expect(await Promise.all(contexts)).to.eql(times(12, (user) => [user]));
    });

    it("let a cheap call past dear ones", async () => {
      let [stop, dearDone] = [false, 0];
      const stopWhenTold = () => {
        if (stop) throw new Error("enough");
      };
      const dear = times(12, () => bcrypt.hash("a", 31, null, stopWhenTold).then(() => dearDone++));
      await until(() => bcrypt.status().running >= bcrypt.status().lanes);
      expect(await bcrypt.compare("a", hashAt(10))).to.equal(false);
      stop = true;
      await Promise.allSettled(dear);
      expect(dearDone).to.equal(0);
    });

    it("are all answered while the settings change", async () => {
      const expected = times(60, (index) => bcrypt.hashSync(`user ${index}`, saltAt(7)));
      const calls = times(60, (index) => bcrypt.hash(`user ${index}`, saltAt(7)));
      const changes = [
        { threads: 0 },
        { kernel: "js" },
        { threads: 3, maxCost: 4 },
        { threads: 1 },
        { kernel: "wasm", maxPending: 1 },
      ];
      for (const [step, change] of changes.entries()) {
        await calls[10 * step];
        bcrypt.configure(change);
      }
      expect(await Promise.all(calls)).to.eql(expected);
    });
  });
}
