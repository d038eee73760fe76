import { createCipheriv } from "node:crypto";
import { PasswordError, createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { codeOf, refusal, times } from "../support/outcome.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const under = (peppers, more) => createPolicy({ cost: 4, peppers, ...more });
const [old, rotated] = [under([pepper("old")]), under([pepper("new"), pepper("old")])];

describe("peppers", () => {
  it("seal with a clear header and a fresh nonce", async () => {
    const sealed = await Promise.all(times(20, () => old.reseal(HASH_OF_A)));
    expect(new Set(sealed.map((text) => text.split("$")[6].slice(0, 16))).size).to.equal(20);
    expect(inspect(sealed[0])).to.eql({
      format: "bcrypt",
      variant: "2b",
      cost: 4,
      pepperId: "old",
    });
    expect(sealed[0]).not.to.include(HASH_OF_A.slice(7, 15));
    expect([await old.verify("a", sealed[0]), await old.verify("b", sealed[0])]).to.eql([
      true,
      false,
    ]);
  });

  it("are added and rotated with no password, for every format", async () => {
    for (const make of Object.values(ROWS)) {
      const stored = make("a");
      const twice = await rotated.reseal(await old.reseal(stored));
      expect(inspect(twice)).to.eql({ ...inspect(stored), pepperId: "new" });
      expect(await under([pepper("new")]).verify("a", twice)).to.equal(true);
    }
    expect(await codeOf(under([]).reseal(HASH_OF_A))).to.equal("ERR_OPTIONS");
  });

  it("are added and rotated at a login, even one that proves little", async () => {
    const long = "x".repeat(80);
    for (const stored of [plain(long), await old.reseal(plain(long))]) {
      const { next } = await login(rotated, long, stored);
      expect([rotated.needsRehash(stored), rotated.needsRehash(next)]).to.eql([true, false]);
      expect(await login(under([pepper("new")]), long, next)).to.eql({ ok: true, next: undefined });
    }
  });

  it("refuse an unknown id, a wrong key, and on request an unsealed row", async () => {
    const sealed = await old.hash("a");
    expect(await codeOf(under([pepper("new")]).verify("a", sealed))).to.equal("ERR_PEPPER_UNKNOWN");
    expect(await codeOf(under([]).verify("a", sealed))).to.equal("ERR_PEPPER_UNKNOWN");
    expect(await codeOf(under([pepper("old", 1)]).verify("a", sealed))).to.equal("ERR_SEAL_BROKEN");
    const strict = under([pepper("old")], { requireSealed: true });
    expect([await strict.verify("a", sealed), await strict.verify("a", null)]).to.eql([
      true,
      false,
    ]);
    expect(await codeOf(strict.verify("a", HASH_OF_A))).to.equal("ERR_SEAL_REQUIRED");
    expect(await codeOf(strict.reseal(HASH_OF_A))).to.equal("ERR_SEAL_REQUIRED");
  });

  it("turn any changed, added or lost character into an error", async () => {
    const twins = under([pepper("k1", 7), pepper("k2", 7)]); // Only the header tells them apart.
    const wrapping = { scheme: "md5", salt: "s", order: "salt-password" };
    for (const sealed of [await twins.hash("a"), await twins.wrap(digest("md5", "sa"), wrapping)]) {
      for (let at = 0; at < sealed.length; at++) {
        const [before, after] = [sealed.slice(0, at), sealed.slice(at + 1)];
        const changes = ["", ..."25aAy_$", `${sealed[at]}A`].filter((text) => text !== sealed[at]);
        for (const change of changes) {
          const error = await refusal(twins.verify("a", before + change + after));
          expect(error).to.be.instanceOf(PasswordError);
        }
      }
    }
  });

  it("seal no value that they could not give back", async () => {
    const formats = [{ identify: () => true, verify: () => true, upgrade: false }];
    const policy = under([pepper("k")], { formats });
    const { code, message } = await refusal(policy.reseal("salt\ud800"));
    expect([code, message.includes("broken Unicode")]).to.eql(["ERR_STORED_MALFORMED", true]);
    expect(await login(policy, "a", "salt\ud800")).to.eql({ ok: true, next: undefined });
    expect(await policy.verify("a", await policy.reseal("salt\u{1f434}"))).to.equal(true);
  });

  it("refuse a seal around bytes that are not text", async () => {
    const [head, nonce] = ["$seal1$old$custom$none$00$", Buffer.alloc(12)];
    const aes = createCipheriv("aes-256-gcm", pepper("old").key, nonce).setAAD(Buffer.from(head));
    const parts = [nonce, aes.update(Buffer.of(0xff)), aes.final(), aes.getAuthTag()];
    const stored = head + Buffer.concat(parts).toString("base64url");
    expect(await codeOf(old.verify("a", stored))).to.equal("ERR_SEAL_BROKEN");
  });

  it("must have 32 bytes and an id of their own, and are copied", async () => {
    const sized = (length) => [{ id: "k", key: new Uint8Array(length) }];
    const bad = [sized(31), sized(33), [pepper("k"), pepper("k", 1)], [pepper("k".repeat(17))]];
    for (const peppers of bad) expect(await codeOf(() => under(peppers))).to.equal("ERR_OPTIONS");
    const wiped = pepper("old");
    const policy = under([wiped]);
    wiped.key.fill(0);
    expect(await old.verify("a", await policy.hash("a"))).to.equal(true);
  });

  it("keep the longest row to under 255 ASCII characters", async () => {
    const scheme = "s".repeat(16);
    const digests = { [scheme]: (input) => digest("sha512", input) };
    const options = { scheme, salt: "é".repeat(32), order: "password-salt" };
    const policy = under([pepper("k".repeat(16))], { digests });
    const stored = await policy.wrap(digest("sha512", `a${options.salt}`), options);
    expect(stored).to.match(/^[!-~]{200,254}$/);
    expect(await policy.verify("a", stored)).to.equal(true);
  });
});
