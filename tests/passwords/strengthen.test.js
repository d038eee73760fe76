import bcrypt from "bcrypt-shoal";
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { LEGACY_ROWS, argon2Reader } from "../support/legacy-rows.js";
import { MADE } from "../support/mixed-table.js";
import { codeOf, refusal } from "../support/outcome.js";
import { salted, sha256, twice } from "../support/prehashes.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const formats = [...legacyFormats, argon2Reader];
const at = (cost, more) => createPolicy({ cost, formats, normalize: "NFC", ...more });
const peppers = [pepper("k".repeat(16))];
const PASSWORD = MADE[0].password;

describe("strengthen", () => {
  const OLD = {
    ...Object.fromEntries(Object.entries(ROWS).map(([name, make]) => [name, make(PASSWORD)])),
    ...Object.fromEntries(MADE.map(({ format, hash }) => [format, hash])),
  };
  delete OLD.argon2;

  for (const [name, old] of Object.entries(OLD)) {
    it(`protects ${name}, sealed or not, until its next login`, async () => {
      const sealing = at(6, { peppers });
      for (const [policy, given] of [
        [at(6), old],
        [sealing, await sealing.reseal(old)],
      ]) {
        const stored = await policy.strengthen(given);
        expect(stored)
          .to.match(/^[!-~]{60,254}$/)
          .and.not.to.include(old.slice(-12, -2));
        const pepperId = policy === sealing ? peppers[0].id : null;
        expect(inspect(stored)).to.include({ format: "strengthened", cost: 6, pepperId });
        expect([policy.needsRehash(stored), await policy.strengthen(stored)]).to.eql([
          true,
          stored,
        ]);
        for (const wrong of [old, old.slice(-31)]) {
          expect(await policy.verify(wrong, stored)).to.equal(false);
        }
        const { ok, next } = await login(policy, PASSWORD, stored);
        expect([ok, inspect(next).format, policy.needsRehash(next)]).to.eql([
          true,
          "bcrypt",
          false,
        ]);
      }
    });
  }

  it("raises a hash again without making it longer", async () => {
    for (const old of [plain("a"), LEGACY_ROWS.ssha("a")]) {
      const once = await at(5).strengthen(old);
      const twiceOver = await at(7).strengthen(once);
      expect([twiceOver.length, inspect(twiceOver).cost]).to.eql([once.length, 7]);
      expect((await login(at(4), "a", twiceOver)).next).to.match(/^\$2b\$07\$/);
    }
  });

  it("returns a hash that is strong enough, and Django's mark, as they are", async () => {
    for (const stored of [plain("a", 5), ROWS.django("a", 6), `${plain("a", 5)}\n`, "!none"]) {
      expect(await at(5, { peppers }).strengthen(stored)).to.equal(stored);
    }
    const hash = plain("a", 5);
    expect(await at(5).strengthen(Buffer.from(hash))).to.equal(hash);
  });

  it("keeps pre-hashes working, with the salt and cost that they had", async () => {
    const ENDS = [
      ["sha256-hex", plain(sha256("a")), /^\$bcrypt-sha256/],
      [{ apply: twice }, salted(twice, "a"), /^\$2a\$06\$/],
    ];
    for (const [prehash, old, end] of ENDS) {
      const policy = at(6, { long: "prehash", prehashes: ["plain", prehash] });
      const { next } = await login(policy, "a", await policy.strengthen(old));
      expect(next).to.match(end);
      expect(await policy.verify("a", next)).to.equal(true);
    }
  });

  it("follows the inner hash's rules of proof", async () => {
    const [policy, long] = [at(5), "x".repeat(80)];
    const upgraded = async (typed, old) =>
      (await login(policy, typed, await policy.strengthen(old))).next;
    expect(await upgraded(`${long}typo`, plain(long))).to.match(/^\$2b\$05\$/);
    expect(await upgraded(long, ROWS.djangoSha256(long))).to.match(/^bcrypt_sha256\$\$2b\$05\$/);
    expect(await upgraded("a ", ROWS.wordpress("a"))).to.match(/^\$wp\$2b\$05\$/);
    expect(await upgraded("a ", await LEGACY_ROWS.wordpress("a"))).to.equal(undefined);
    const strict = at(5, { acceptTruncated: false });
    expect(await strict.verify(long, await strict.strengthen(plain(long)))).to.equal(false);
  });

  it("refuses Argon2, a custom format, and what it cannot read", async () => {
    const custom = at(5, { formats: [{ identify: (text) => text === "x", verify: () => true }] });
    expect(await codeOf(custom.strengthen("x"))).to.equal("ERR_CANNOT_STRENGTHEN");
    expect(await codeOf(at(5).strengthen(await LEGACY_ROWS.argon2("a")))).to.equal(
      "ERR_CANNOT_STRENGTHEN",
    );
    expect(await codeOf(custom.strengthen(LEGACY_ROWS.ssha("a")))).to.equal(
      "ERR_STORED_OTHER_ALGORITHM",
    );
    expect(await codeOf(at(5).strengthen(null))).to.equal("ERR_ARGUMENT");
    const strict = at(5, { peppers, requireSealed: true });
    for (const cost of [4, 5, 6]) {
      expect(await codeOf(strict.strengthen(plain("a", cost)))).to.equal("ERR_SEAL_REQUIRED");
    }
  });

  it("refuses, before hours of work, a result that could not be stored or verified", async () => {
    const options = { scheme: "sha256", salt: "s".repeat(64), order: "salt-password" };
    const longest = await at(4).wrap(digest("sha256", `${options.salt}a`), options);
    const stored = await at(5, { peppers }).strengthen(longest);
    expect([stored.length < 255, await at(5, { peppers }).verify("a", stored)]).to.eql([
      true,
      true,
    ]);

    const longSalt = LEGACY_ROWS.django("a").replace("saltsalt", "s".repeat(150));
    expect(await codeOf(at(30).strengthen(longSalt))).to.equal("ERR_STORED_TOO_LARGE");
    const endless = LEGACY_ROWS.django("a").replace("$2$", "$999999999$");
    expect(await codeOf(at(30).strengthen(endless))).to.equal("ERR_MAX_COST");
    bcrypt.configure({ maxCost: 29 });
    expect(await codeOf(at(30).strengthen(plain("a")))).to.equal("ERR_MAX_COST");
  });

  it("names the reader that a strengthened hash needs, and obeys maxCost", async () => {
    const stored = await at(6).strengthen(LEGACY_ROWS.ssha("a"));
    expect((await refusal(createPolicy().verify("a", stored))).message).to.include("ldapDigest()");
    expect(await codeOf(at(4, { maxCost: 5 }).verify("a", stored))).to.equal("ERR_MAX_COST");
    const lowered = stored.replace("$2b$06$", "$2b$05$");
    expect(await codeOf(at(4).verify("a", lowered))).to.equal("ERR_STORED_MALFORMED");
  });

  it("reports one rise from 0 to 1, and can be aborted", async () => {
    const seen = [];
    await at(8).strengthen(plain("a"), { onProgress: (done) => seen.push(done) });
    expect([seen[0], seen.at(-1)]).to.eql([0, 1]);
    expect(seen).to.eql([...new Set(seen)].sort((a, b) => a - b));
    await at(5).strengthen(LEGACY_ROWS.ssha("a"), { onProgress: (done) => seen.push(done) });
    expect(seen.at(-1)).to.equal(1);
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort("stopped") };
    expect(await refusal(at(30).strengthen(plain("a"), options))).to.equal("stopped");
  });
});
