// Whose async context a user's code runs in, and what the engine keeps of a request.
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { inApplication } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";

const ENGINES = [
  { path: "bcrypt-shoal", threads: 0 },
  { path: "bcrypt-shoal", threads: 2 },
  { path: "bcrypt-shoal/umd/index.js", threads: 0 },
];

for (const engine of ENGINES) {
  describe(`${engine.path} with ${engine.threads} threads`, () => {
    it("never gives continuation-local-storage another user's context", async () => {
      const body = async (require, { path, threads, storage, hash }) => {
        const session = require(storage).createNamespace("session");
        const bcrypt = require(path);
        const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 8 });
        const addon = require("bcrypt-shoal/node-bcrypt");
        bcrypt.configure({ threads, maxCost: 25 });
        const stop = new AbortController();
        const WAYS = [
          (note, done) => bcrypt.hash("a", 11, done, note),
          (_, done) => bcrypt.compare("a", hash, done),
          (_, done) => bcrypt.hash("a", 8).then(done),
          (_, done) => addon.hash("a", 8, done),
          (_, done) => addon.hash("a", 8).then(done),
          (_, done) => policy.verify("a", hash, { onUpgrade: done }),
          (_, done) => bcrypt.hash("a", 25, { signal: stop.signal }).catch(done),
          (_, done) => done(stop.abort()),
          (_, done) => bcrypt.hash("a", 26, done),
          (_, done) => addon.hash("a", 26, done),
          (_, done) => bcrypt.hash("a", 25, done, () => JSON.parse("{")),
        ];
        const seen = [];
        const logins = [...WAYS, ...WAYS].map((way, user) => {
          const note = () => seen.push([user, session.get("user") ?? user]);
          return new Promise((resolve) => {
            session.run(() => {
              session.set("user", user);
              way(note, () => resolve(note()));
            });
          });
        });
        await Promise.all(logins);
        return seen;
      };
      const storage = fromRoot("node_modules/continuation-local-storage");
      const seen = await inApplication(body, { data: { ...engine, storage, hash: HASH_OF_A } });
      expect(seen.length).to.be.above(22);
      expect(seen.filter(([own, found]) => own !== found)).to.eql([]);
    });

    it("holds no request for longer than its job", async () => {
      const body = async (require, { path, threads }, warmUp) => {
        const storage = new (require("node:async_hooks").AsyncLocalStorage)();
        const bcrypt = require(path);
        require("node:diagnostics_channel").subscribe("bcrypt-shoal:job", () => {});
        const requests = [];
        function request(work) {
          const store = {};
          requests.push(new WeakRef(store));
          return storage.run(store, async () => void (await work()));
        }
        bcrypt.configure({ threads: 0 });
        const calls = [request(() => bcrypt.hash("a", 4))];
        // This job keeps the engine busy after all the requests have ended.
        const stop = new AbortController();
        const long = bcrypt.hash("a", 25, { signal: stop.signal }).catch(() => {});
        await calls.pop(); // A Promise in a variable would hold its request.
        await request(() => bcrypt.configure({ threads }));
        await request(() => warmUp(bcrypt));

        await new Promise((resolve) => setTimeout(resolve, 10));
        globalThis.gc();
        const held = requests.map((each) => each.deref() !== undefined);
        stop.abort();
        await long;
        return held;
      };
      const held = await inApplication(body, { data: engine, flags: ["--expose-gc"] });
      expect(held).to.eql([false, false, false]);
    });

    it("never runs a callback in another request's domain", async () => {
      const body = async (require, { path, threads }, warmUp) => {
        const { create } = require("node:domain");
        const bcrypt = require(path);
        bcrypt.configure({ threads });
        const domainAfter = (resolve) => bcrypt.hash("a", 8, () => resolve(process.domain));
        const [first, second] = [create(), create()];
        const found = await Promise.all([
          new Promise((resolve) =>
            first.run(() => warmUp(bcrypt).then(() => domainAfter(resolve))),
          ),
          new Promise((resolve) => second.run(() => domainAfter(resolve))),
        ]);
        found.push(await new Promise(domainAfter));
        return found.map((domain) => [first, second].indexOf(domain));
      };
      expect(await inApplication(body, { data: engine })).to.eql([0, 1, -1]);
    });
  });
}

for (const threads of [0, 2]) {
  describe(`with ${threads} threads`, () => {
    it("a subscriber runs in the job's own request, however the job ends", async () => {
      const body = async (require, threads, warmUp) => {
        const storage = new (require("node:async_hooks").AsyncLocalStorage)();
        const bcrypt = require("bcrypt-shoal");
        bcrypt.configure({ threads, maxCost: 25 });
        await storage.run("the first request", () => warmUp(bcrypt));
        const seen = [];
        require("node:diagnostics_channel").subscribe("bcrypt-shoal:job", ({ cost }) => {
          seen.push([cost, storage.getStore()]);
        });
        const stop = new AbortController();
        const call = (cost, options) => storage.run(cost, () => bcrypt.hash("a", cost, options));
        const calls = [call(4), call(5), call(6), call(25, { signal: stop.signal }), call(26)];
        storage.run("another request", () => stop.abort());
        await Promise.allSettled(calls);
        return seen;
      };
      const seen = await inApplication(body, { data: threads });
      expect(seen).to.have.deep.members([4, 5, 6, 25, 26].map((cost) => [cost, cost]));
    });

    it("a steady stream of calls sends nothing to the old generation", async () => {
      const body = async (require, { threads, hash }, warmUp) => {
        const bcrypt = require("bcrypt-shoal");
        const { getHeapSpaceStatistics } = require("node:v8");
        const oldBytes = () =>
          getHeapSpaceStatistics().find((each) => each.space_name === "old_space").space_used_size;
        bcrypt.configure({ threads });
        await warmUp(bcrypt);
        let calls = 0;
        const samples = [];
        async function client() {
          while (calls < 12_000) {
            await bcrypt.compare("a", hash);
            if (++calls === 3000) globalThis.gc();
            if (calls > 4000 && calls % 1000 === 0) samples.push(oldBytes());
          }
        }
        await Promise.all(Array.from({ length: 40 }, client));
        return samples.slice(1).map((bytes, at) => (bytes - samples[at]) / 1000);
      };
      const options = {
        data: { threads, hash: HASH_OF_A },
        flags: ["--expose-gc", "--min-semi-space-size=2"],
      };
      const bytesForACall = await inApplication(body, options);
      // The compiler's own work shows in some of the samples.
      expect(bytesForACall.sort((a, b) => a - b)[bytesForACall.length >> 1]).to.be.below(100);
    });
  });
}
