// `{ signal, onProgress, background }` in place of a callback.
import { getEventListeners } from "node:events";
import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { HASH_OF_A, SALT, hashAt } from "../support/known.js";
import { codeOf, refusal, times, until } from "../support/outcome.js";
import { warmUp } from "../support/process.js";
import { digest } from "../support/rows.js";

/** No test waits for the end of this. */
const ENDLESS = hashAt(31);

describe("options in place of a callback", () => {
  it("give a Promise of the same answer", async () => {
    const { signal } = new AbortController();
    for (const options of [{}, { signal }, { background: true }, { signal: undefined }]) {
      expect(await bcrypt.hash("a", SALT, options)).to.equal(HASH_OF_A);
      expect(await bcrypt.compare("a", HASH_OF_A, options)).to.equal(true);
      expect(await bcrypt.compare("b", HASH_OF_A, options)).to.equal(false);
    }
    expect(getEventListeners(signal, "abort")).to.eql([]);
  });

  it("report progress, as the fourth argument still does beside them", async () => {
    const seen = [];
    const onProgress = (fraction) => seen.push(fraction);
    await bcrypt.hash("a", SALT, { onProgress });
    await bcrypt.compare("a", HASH_OF_A, {}, onProgress);
    expect(seen).to.eql([0, 1, 0, 1]);
  });

  it("reject a bad one by name, and quote no value", async () => {
    const bad = {
      signal: new AbortController(),
      onProgress: "hunter2",
      background: 1,
      singal: "hunter2",
    };
    for (const [name, value] of Object.entries(bad)) {
      const { code, message } = await refusal(bcrypt.compare("a", HASH_OF_A, { [name]: value }));
      expect(code).to.equal("ERR_BCRYPT_ARGUMENT");
      expect(message).to.include(name).and.not.to.include("hunter2");
    }
  });

  it("reject with the reason of a signal that was aborted before the call", async () => {
    for (const reason of [new Error("gone"), "text", null, 0]) {
      const signal = AbortSignal.abort(reason);
      expect(await refusal(bcrypt.hash("a", 4, { signal }))).to.equal(reason);
      for (const hash of [ENDLESS, "too short"]) {
        expect(await refusal(bcrypt.compare("a", hash, { signal }))).to.equal(reason);
      }
    }
  });

  it("reject with an AbortError where a signal has no reason", async () => {
    const signal = new EventTarget();
    const pending = bcrypt.compare("a", ENDLESS, { signal });
    signal.dispatchEvent(new Event("abort"));
    expect((await refusal(pending)).name).to.equal("AbortError");
  });
});

for (const threads of [0, 2]) {
  describe(`signals and the background, with ${threads} threads`, () => {
    let stop;
    let started;

    /** Starts calls that only `stop` ends. */
    function occupy(count, options) {
      const call = () => bcrypt.compare("a", ENDLESS, { signal: stop.signal, ...options });
      started.push(...times(count, () => call().catch((reason) => reason)));
    }

    beforeEach(async () => {
      [stop, started] = [new AbortController(), []];
      bcrypt.configure({ threads });
      await warmUp(bcrypt);
    });
    afterEach(() => stop.abort());

    it("an aborted flood frees every lane and place at once", async () => {
      occupy(500);
      await until(() => bcrypt.status().running >= bcrypt.status().lanes);
      stop.abort("gone");
      expect(bcrypt.status()).to.include({ running: 0, queued: 0 });
      expect(await Promise.all(started)).to.eql(times(500, () => "gone"));
    });

    it("an abort leaves the calls in the other lanes right", async () => {
      const salt = bcrypt.genSaltSync(9);
      const others = times(3, () => bcrypt.hash("a", salt));
      occupy(3);
      await until(() => bcrypt.status().running > 0);
      stop.abort();
      expect(await Promise.all(others)).to.eql(times(3, () => bcrypt.hashSync("a", salt)));
    });

    it("a login passes an import of the same cost, which then ends right", async () => {
      const salt = bcrypt.genSaltSync(8);
      let done = 0;
      const options = {
        background: true,
        onProgress: (fraction) => (done += Math.floor(fraction)),
      };
      const imported = times(200, () => bcrypt.hash("a", salt, options));
      await until(() => done > 0);
      const before = done;
      expect(await bcrypt.compare("a", hashAt(8))).to.equal(false);
      expect(done - before).to.be.below(100);
      expect(new Set(await Promise.all(imported))).to.eql(new Set([bcrypt.hashSync("a", salt)]));
    });

    it("the background goes on beside a call that leaves a lane free", async () => {
      occupy(Math.max(threads, 1));
      expect(await bcrypt.hash("a", SALT, { background: true })).to.equal(HASH_OF_A);
    });

    it("background calls neither count towards maxPending nor are refused by it", async () => {
      bcrypt.configure({ maxPending: 1 });
      occupy(50, { background: true });
      expect(await bcrypt.compare("a", HASH_OF_A)).to.equal(true);
      occupy(1);
      expect(await codeOf(bcrypt.compare("a", HASH_OF_A))).to.equal("ERR_BCRYPT_MAX_PENDING");
      occupy(1, { background: true });
      const { running, queued } = bcrypt.status();
      expect(running + queued).to.equal(52);
      bcrypt.configure({ maxCost: 4 });
      expect(await codeOf(bcrypt.hash("a", 5, { background: true }))).to.equal(
        "ERR_BCRYPT_MAX_COST",
      );
    });

    it("every job of a policy's background call is in the background", async () => {
      const policy = createPolicy({ cost: 5 });
      const background = true;
      bcrypt.configure({ maxPending: 1 });
      occupy(1);
      expect(await codeOf(policy.hash("a"))).to.equal("ERR_MAX_PENDING");

      const upgrades = [];
      const onUpgrade = (next) => upgrades.push(next);
      const stored = [
        await policy.hash("a", { background }),
        await policy.wrap(digest("md5", "a", "hex"), { scheme: "md5", background }),
        HASH_OF_A,
      ];
      for (const each of stored) {
        expect(await policy.verify("a", each, { background, onUpgrade })).to.equal(true);
        expect(await policy.verify("b", each, { background })).to.equal(false);
      }
      expect(upgrades).to.have.length(2);
    });
  });
}
