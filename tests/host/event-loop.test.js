// Timers under the packed package: both builds that Node can load.
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { inApplication, installed, writeFiles } from "../support/packed.js";
import { succeed } from "../support/process.js";

for (const path of ["bcrypt-shoal", "bcrypt-shoal/umd/index.js"]) {
  describe(`the event loop, under ${path}`, () => {
    const CALLS = {
      genSalt: (bcrypt) => bcrypt.genSalt(4),
      "genSalt with a callback": (bcrypt) => new Promise((done) => bcrypt.genSalt(4, done)),
      "compare with a short hash": (bcrypt) => bcrypt.compare("a", "short"),
      "a wrong argument": (bcrypt) => bcrypt.hash(undefined, 4),
      "a bad salt": (bcrypt) => bcrypt.hash("a", "bad"),
      "a cost above maxCost": (bcrypt) => (bcrypt.configure({ maxCost: 4 }), bcrypt.hash("a", 5)),
      "a cheap hash": (bcrypt) => bcrypt.hash("a", 4),
    };
    for (const [name, call] of Object.entries(CALLS)) {
      it(`runs a timer that is due in a loop that awaits ${name}`, async () => {
        const body = `async (require, path) => {
          const bcrypt = require(path);
          let [fired, calls] = [false, 0];
          setTimeout(() => (fired = true), 1);
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
          for (; !fired && calls < 100; calls++) await (${call})(bcrypt).catch(() => {});
          return calls;
        }`;
        expect(await inApplication(body, { data: path })).to.be.within(1, 2);
      });
    }

    it("finishes the pending job while a caller retries against maxPending", async () => {
      const body = async (require, path) => {
        const bcrypt = require(path);
        bcrypt.configure({ maxPending: 1, threads: 0 });
        bcrypt.hash("a", 6);
        for (let tries = 1; tries < 100; tries++) {
          if (await bcrypt.hash("a", 4).catch(() => false)) return tries;
        }
        return "starved";
      };
      expect(await inApplication(body, { data: path })).to.be.within(2, 70);
    });

    it("finishes when every timer is stubbed after the import", async () => {
      const body = async (require, { path, hash }) => {
        const bcrypt = require(path);
        for (const name of ["setImmediate", "setTimeout", "MessageChannel"]) {
          globalThis[name] = function () {};
          require("node:timers")[name] = function () {};
        }
        const made = await bcrypt.hash("a", await bcrypt.genSalt(8));
        return Promise.all([made, hash, "short"].map((each) => bcrypt.compare("a", each)));
      };
      const answers = await inApplication(body, { data: { path, hash: HASH_OF_A } });
      expect(answers).to.eql([true, true, false]);
    });

    it("finishes where the global object is frozen, and the clocks throw", async () => {
      const cwd = await installed();
      const source = `Date.now = () => require("node:assert").fail();
        Object.freeze(globalThis);
        const bcrypt = require("${path}");
        Promise.all([bcrypt.hash("a", 8), bcrypt.compare("a", "${HASH_OF_A}")]).then(([, ok]) => process.stdout.write(String(ok)));`;
      writeFiles(cwd, { "frozen.cjs": source });
      expect(await succeed(process.execPath, ["frozen.cjs"], { cwd })).to.include({
        stdout: "true",
        stderr: "",
      });
    });

    it("finishes when node:test mocks setImmediate, before or after the import", async () => {
      const body = async (require, { path, isBefore }) => {
        const stub = () => require("node:test").mock.method(globalThis, "setImmediate", () => {});
        if (isBefore) stub();
        const bcrypt = require(path);
        if (!isBefore) stub();
        return bcrypt.compare("a", await bcrypt.hash("a", 8));
      };
      for (const isBefore of [true, false]) {
        expect(await inApplication(body, { data: { path, isBefore } })).to.equal(true);
      }
    });
  });
}
