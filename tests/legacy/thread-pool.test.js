// PBKDF2, scrypt and Argon2 run in libuv's pool, which files and DNS need too.
import bcrypt from "bcrypt-shoal";
import { argon2, legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { codeOf, refusal, times, until } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";

const ARGON2 = `$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$${"A".repeat(22)}`;

/** A policy whose Argon2 answers only when the test lets it. */
function byHand() {
  const started = [];
  const waiting = [];
  function verify(_, password) {
    started.push(password);
    return new Promise((resolve) => waiting.push(resolve));
  }
  async function finish(logins) {
    let isDone = false;
    void Promise.allSettled(logins).then(() => (isDone = true));
    await until(() => (waiting.splice(0).forEach((answer) => answer(true)), isDone));
    await until(() => bcrypt.status().running === 0);
  }
  return { policy: createPolicy({ cost: 4, formats: [argon2(verify)] }), started, finish };
}

describe("the work of other algorithms", () => {
  it("counts towards maxPending, in every format that takes time", async () => {
    const policy = createPolicy({ cost: 4, formats: legacyFormats });
    bcrypt.configure({ maxPending: 8 });
    for (const system of ["django", "aspNet", "betterAuth", "shaCrypt", "md5Crypt", "phpass"]) {
      const stored = await LEGACY_ROWS[system]("a");
      const { refused } = bcrypt.status();
      const logins = times(40, () => policy.verify("b", stored).catch(({ code }) => code));
      const expected = times(40, (at) => (at < 8 ? false : "ERR_MAX_PENDING"));
      expect(await Promise.all(logins), system).to.eql(expected);
      expect(bcrypt.status()).to.include({ running: 0, queued: 0, refused: refused + 32 });
    }
  });

  it("shows in status(), and leaves no room for the drop-in either", async () => {
    const { policy, started, finish } = byHand();
    bcrypt.configure({ maxPending: 5 });
    const logins = times(5, () => policy.verify("a", ARGON2));
    await until(() => started.length > 0);
    const [status, code] = [bcrypt.status(), await codeOf(bcrypt.hash("a", 4)).catch(() => {})];
    await finish(logins);
    expect(status).to.include({ running: 2, queued: 3 });
    expect(code).to.equal("ERR_BCRYPT_MAX_PENDING");
  });

  it("is dropped if it is aborted before it starts, and else keeps its thread", async () => {
    const { policy, started, finish } = byHand();
    const stop = new AbortController();
    const aborted = times(40, () =>
      refusal(policy.verify("gone", ARGON2, { signal: stop.signal })),
    );
    await until(() => started.length > 0);
    stop.abort("stopped");
    expect(await Promise.all(aborted)).to.eql(times(40, () => "stopped"));
    const status = bcrypt.status();
    await finish([policy.verify("next", ARGON2)]);
    expect(status).to.include({ running: 2, queued: 0 });
    expect(started).to.eql(["gone", "gone", "next"]);
  });

  it("waits behind logins in the background, where maxPending does not count it", async () => {
    const { policy, started, finish } = byHand();
    bcrypt.configure({ maxPending: 1 });
    const imports = times(4, () => policy.verify("import", ARGON2, { background: true }));
    await until(() => started.length > 0);
    const login = policy.verify("login", ARGON2);
    await until(() => bcrypt.status().queued === 3);
    await finish([...imports, login]);
    expect(started).to.eql(["import", "import", "login", "import", "import"]);
  });

  it("is taken in the background though maxPending is reached", async () => {
    const { policy, started, finish } = byHand();
    bcrypt.configure({ maxPending: 1 });
    const login = policy.verify("login", ARGON2);
    await until(() => started.length > 0);
    await finish([login, policy.verify("import", ARGON2, { background: true })]);
    expect(started).to.eql(["login", "import"]);
  });

  it("frees its thread when it throws", async () => {
    const policy = createPolicy({ cost: 4, formats: [argon2(() => expect.fail("broken"))] });
    await Promise.all(times(5, () => refusal(policy.verify("a", ARGON2))));
    expect(bcrypt.status()).to.include({ running: 0, queued: 0 });
  });

  for (const [size, half] of [
    [undefined, 2],
    ["1", 1],
    ["7", 3],
    ["16", 8],
  ]) {
    it(`takes ${half} of the pool with UV_THREADPOOL_SIZE ${size}, through import and require`, async () => {
      const most = await inFreshProcess(
        async (require, hashes) => {
          const crypto = require("node:crypto");
          let [running, most] = [0, 0];
          const begin = () => (most = Math.max(most, ++running));
          const { scrypt } = crypto;
          crypto.scrypt = (...args) => {
            const done = args.pop();
            begin();
            scrypt(...args, (...result) => (running--, done(...result)));
          };
          const { subtle } = crypto.webcrypto;
          const deriveBits = subtle.deriveBits.bind(subtle);
          subtle.deriveBits = (...args) => (begin(), deriveBits(...args).finally(() => running--));

          const copies = [require("bcrypt-shoal/legacy"), await import("bcrypt-shoal/legacy")];
          const { createPolicy } = require("bcrypt-shoal/passwords");
          const logins = copies.flatMap(({ legacyFormats: formats }) =>
            hashes.map((hash) => createPolicy({ cost: 4, formats }).verify("a", hash)),
          );
          await Promise.all(logins);
          return most;
        },
        {
          data: [
            ...Array(3).fill(LEGACY_ROWS.betterAuth("a")),
            ...Array(5).fill(LEGACY_ROWS.django("a")),
          ],
          env: { UV_THREADPOOL_SIZE: size },
        },
      );
      expect(most).to.equal(half);
    });
  }
});
