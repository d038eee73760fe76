import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy, inspect, isHash } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { damaged, passwords } from "../support/arbitraries.js";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { LEGACY_ROWS, argon2Reader } from "../support/legacy-rows.js";
import { MADE } from "../support/mixed-table.js";
import { codeOf, refusal, times } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";
import { ROWS, pepper } from "../support/rows.js";
import { FROZEN, FROZEN_LEGACY } from "./frozen.js";

const formats = [...legacyFormats, argon2Reader];
const policy = createPolicy({ cost: 5, formats });
const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);

describe("report", () => {
  it("counts by format, cost and pepper, and the unreadable by cause", async () => {
    const sealing = createPolicy({
      cost: 5,
      formats,
      peppers: [pepper("__proto__"), pepper("k1")],
    });
    const values = [
      ...[await sealing.hash("a"), FROZEN[14], HASH_OF_A, Buffer.from(ROWS.django("a", 6))],
      ...[LEGACY_ROWS.ssha("a"), await sealing.strengthen(LEGACY_ROWS.ssha("a"))],
      await sealing.reseal(await LEGACY_ROWS.argon2("a")),
      ...[null, undefined, "!none"],
      ...[
        HASH_OF_A.slice(0, 50),
        HASH_OF_A.slice(0, 40),
        hashAt(20),
        FROZEN[14].replace("k1", "k2"),
      ],
    ];
    const { causes, peppers, ...counts } = await sealing.report(values);
    expect(counts).to.eql({
      total: 14,
      formats: { bcrypt: 3, "django-bcrypt": 1, "ldap-digest": 1, strengthened: 1, argon2: 1 },
      strengthened: { "ldap-digest": 1 },
      costs: { 0: 2, 4: 2, 5: 2, 6: 1 },
      unsealed: 3,
      needsRehash: 5,
      noPassword: 3,
      unreadable: { ERR_STORED_CUT_SHORT: 2, ERR_MAX_COST: 1, ERR_PEPPER_UNKNOWN: 1 },
    });
    expect(JSON.stringify(peppers)).to.equal('{"__proto__":3,"k1":1}');
    expect(Object.values(causes)).to.eql([2, 1, 1]);
  });

  it("takes any iterable or async iterable, and nothing else", async () => {
    async function* later() {
      yield* [HASH_OF_A, HASH_OF_A];
    }
    for (const values of [[HASH_OF_A, HASH_OF_A].values(), later()]) {
      expect((await policy.report(values)).formats).to.eql({ bcrypt: 2 });
    }
    for (const bad of [HASH_OF_A, Buffer.from(HASH_OF_A), undefined, {}, Promise.resolve([])]) {
      expect(await codeOf(policy.report(bad))).to.equal("ERR_ARGUMENT");
    }
  });

  it("counts every value once, and never throws on one or quotes it", async () => {
    const rejected = Promise.reject(new Error("hunter2"));
    rejected.catch(() => {});
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const identify = (text) => expect.fail(text);
    const throwing = createPolicy({ formats: [{ identify, verify: () => true }] });
    const report = await throwing.report([rejected, proxy, Symbol(), 1n, "hunter2"]);
    expect(sum(report.unreadable)).to.equal(5);
    expect(report.unreadable).to.have.property("ERR_OPTIONS");
    expect(Object.keys(report.causes).join()).to.include("identify function threw");
    expect(JSON.stringify(report)).not.to.include("hunter2");

    const value = fc.oneof(fc.anything(), damaged(fc.constantFrom(...FROZEN, ...FROZEN_LEGACY)));
    await fc.assert(
      fc.asyncProperty(fc.array(value), async (values) => {
        const { total, formats, costs, noPassword, unreadable } = await policy.report(values);
        expect([total, sum(costs)]).to.eql([values.length, sum(formats)]);
        expect(sum(formats) + noPassword + sum(unreadable)).to.equal(total);
      }),
    );
  });

  it("lets the event loop turn, and closes its source on an abort", async () => {
    const stop = new AbortController();
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield HASH_OF_A;
      } finally {
        isClosed = true;
      }
    }
    setTimeout(() => stop.abort("stopped"), 50);
    expect(await refusal(policy.report(endless(), { signal: stop.signal }))).to.equal("stopped");
    expect(isClosed).to.equal(true);
  });

  it("rejects with the reason for an abort, though its source cannot be closed", async () => {
    const signal = AbortSignal.abort("stopped");
    expect(await refusal(policy.report([HASH_OF_A], { signal }))).to.equal("stopped");
  });

  it("gives counts that a program can change", async () => {
    const { formats } = await policy.report([HASH_OF_A]);
    formats.bcrypt++;
    expect(formats).to.eql({ bcrypt: 2 });
    delete formats.bcrypt;
    expect(formats).to.eql({});
  });

  it("keeps nothing of a value, even where each has a cause of its own", async () => {
    const { growth, causes } = await inFreshProcess(
      async (require, [hash, sealed]) => {
        const heap = [];
        function* values() {
          for (let at = 0; at <= 60_000; at++) {
            if (at % 30_000 === 0) heap.push((globalThis.gc(), process.memoryUsage().heapUsed));
            yield at % 2 ? ` ${hash}` : sealed.replace("k1", at);
          }
        }
        const { causes } = await require("bcrypt-shoal/passwords").createPolicy().report(values());
        return { growth: heap[2] - heap[1], causes: Object.keys(causes).length };
      },
      { data: [HASH_OF_A, FROZEN[14]], flags: ["--expose-gc"] },
    );
    expect([growth < 300_000, causes]).to.eql([true, 50]);
  });
});

describe("a policy's inspect", () => {
  it("names the hashes of its formats too, and throws as verify would", () => {
    for (const { hash, format } of MADE) expect(policy.inspect(hash).format, hash).to.equal(format);
    for (const hash of FROZEN) expect(policy.inspect(hash), hash).to.eql(inspect(hash));
    expect(() => policy.inspect(HASH_OF_A.slice(0, 50))).to.throw(/cut short/);
  });
});

describe("isHash", () => {
  it("knows every whole hash, and a policy's knows its formats too", () => {
    for (const hash of [...FROZEN, ...FROZEN_LEGACY, Buffer.from(HASH_OF_A), hashAt(31)]) {
      expect([isHash(hash), policy.isHash(hash)], `${hash}`).to.eql([true, true]);
    }
    for (const { hash, format } of MADE) {
      expect([isHash(hash), policy.isHash(hash)], hash).to.eql([format === "dovecot", true]);
    }
  });

  it("takes no password, cut hash or other value for one", () => {
    const cut = times(60, (length) => HASH_OF_A.slice(0, length));
    for (const value of [...cut, "!hunter2", "0".repeat(32), `x${HASH_OF_A}`, null, 12, {}]) {
      expect(policy.isHash(value), `${value}`).to.equal(false);
    }
    fc.assert(fc.property(passwords, (password) => !policy.isHash(password)));
  });
});
