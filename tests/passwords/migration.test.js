// Rows that need a setting or a migration: wrapped digests, pre-hashes and custom formats.
import { pbkdf2Sync } from "node:crypto";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { codeOf } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const policy = createPolicy({ cost: 4 });

describe("wrap", () => {
  for (const scheme of ["md5", "sha1", "sha256"]) {
    it(`protects ${scheme}, which the password opens and the digest does not`, async () => {
      const [bytes, hex] = [undefined, "hex"].map((encoding) =>
        digest(scheme, "pässword", encoding),
      );
      for (const given of [hex, hex.toUpperCase(), ` ${hex}\n`, bytes, Buffer.from(hex)]) {
        const stored = await policy.wrap(given, { scheme });
        expect(inspect(stored).format).to.equal("wrapped");
        for (const wrong of [given, hex, "password"]) {
          expect(await policy.verify(wrong, stored)).to.equal(false);
        }
        expect((await login(policy, "pässword", stored)).next).to.match(/^\$2b\$04\$/);
      }
    });
  }

  it("keeps an old salt, of any characters, and its order", async () => {
    for (const salt of ["", "a$b,c é", Uint8Array.of(0, 255)]) {
      const parts = [Buffer.from(salt), Buffer.from("word")];
      for (const order of ["salt-password", "password-salt"]) {
        const old = digest("sha1", Buffer.concat(parts), "hex");
        const stored = await policy.wrap(old, { scheme: "sha1", salt, order });
        expect(await policy.verify("word", stored)).to.equal(true);
        parts.reverse();
      }
    }
  });

  it("takes more schemes, and reads all of a long digest", async () => {
    const long = (input) => "X".repeat(80) + digest("sha512", input, "base64");
    const extended = createPolicy({ cost: 4, digests: { long } });
    const stored = await extended.wrap(long("a"), { scheme: "long" });
    expect([await extended.verify("a", stored), await extended.verify("b", stored)]).to.eql([
      true,
      false,
    ]);
    expect(await codeOf(policy.verify("a", stored))).to.equal("ERR_DIGEST_UNKNOWN");
  });

  it("refuses what could lock a user out", async () => {
    const md5 = digest("md5", "a", "hex");
    const refused = [
      [md5.slice(1), { scheme: "md5" }, "ERR_DIGEST_MALFORMED"],
      ["g".repeat(32), { scheme: "md5" }, "ERR_DIGEST_MALFORMED"],
      [md5, { scheme: "sha1" }, "ERR_DIGEST_MALFORMED"],
      [await policy.wrap(md5, { scheme: "md5" }), { scheme: "md5" }, "ERR_DIGEST_MALFORMED"],
      [md5, { scheme: "constructor" }, "ERR_DIGEST_UNKNOWN"],
      [md5, { scheme: "md5", salt: "s" }, "ERR_OPTIONS"],
      [md5, { scheme: "md5", salt: "s".repeat(65), order: "salt-password" }, "ERR_OPTIONS"],
      [md5, undefined, "ERR_OPTIONS"],
      [null, { scheme: "md5" }, "ERR_ARGUMENT"],
    ];
    for (const [given, options, code] of refused) {
      expect(await codeOf(policy.wrap(given, options))).to.equal(code);
    }
  });

  it("says so in wrap and verify where the runtime has no MD5", async () => {
    const md5 = digest("md5", "a", "hex");
    const data = { md5, stored: await policy.wrap(md5, { scheme: "md5" }) };
    const messages = await inFreshProcess(
      async (require, { md5, stored }) => {
        require("node:crypto").createHash = undefined;
        const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 4 });
        const calls = [policy.wrap(md5, { scheme: "md5" }), policy.verify("a", stored)];
        return Promise.all(calls.map((call) => call.catch(({ message }) => message)));
      },
      { data },
    );
    for (const message of messages) expect(message).to.include("no MD5");
  });
});

describe("prehashes", () => {
  const listing = (...prehashes) => createPolicy({ cost: 4, long: "prehash", prehashes });
  const devise = (password) => password + "9f".repeat(16);
  const hex = (password) => digest("sha256", password, "hex");
  const base64 = async (password) => digest("sha1", password, "base64");
  const raw = (password) => digest("sha256", password);
  const net = (name) => (password) => digest(name, password, "base64");
  const [short, long] = ["pässword", "pässword".repeat(10)];
  const KINDS = {
    Bun: ["bun", (password) => digest("sha512", password), long],
    "BCrypt.Net SHA-256": ["bcrypt-net-sha256", net("sha256"), long],
    "BCrypt.Net SHA-384": ["bcrypt-net-sha384", net("sha384"), short],
    "BCrypt.Net SHA-512": ["bcrypt-net-sha512", net("sha512"), short],
    Devise: [devise, devise, short],
    hex: [hex, hex, long],
    base64: [base64, base64, short],
    raw: [raw, raw, short],
  };

  for (const [name, [listed, prehash, password]] of Object.entries(KINDS)) {
    it(`upgrade a row from ${name}, but never for its leaked pre-hash`, async () => {
      const leaked = await prehash(password);
      const stored = plain(leaked);
      expect(await policy.verify(password, stored)).to.equal(false);
      const { next } = await login(listing("plain", listed), password, stored);
      expect(next).to.match(/^\$bcrypt-sha256\$v=2/);
      expect(await policy.verify(password, next)).to.equal(true);

      const intruder = await login(listing("plain", listed), leaked, stored);
      expect(intruder).to.eql({ ok: true, next: undefined });
      // Bun's own short passwords are plain, so listing it cannot shut this door.
      expect(await login(listing(listed), leaked, stored)).to.eql({
        ...intruder,
        ok: name === "Bun",
      });
    });
  }

  it("try plain bcrypt only when it is listed, and leave marked formats alone", async () => {
    expect(await listing(hex).verify("a", plain("a"))).to.equal(false);
    expect((await login(listing(hex, "plain"), "a", plain("a"))).next).to.match(/^\$bcrypt-sha256/);
    expect(await listing(hex).verify("a", ROWS.spring("a"))).to.equal(true);
  });

  it("keep the format where a function's output was truncated", async () => {
    const real = `${"x".repeat(72)}real`;
    const policy = createPolicy({ cost: 5, long: "prehash", prehashes: [devise] });
    const { next } = await login(policy, `${"x".repeat(72)}typo`, plain(devise(real)));
    expect(next).to.match(/^\$2b\$05\$/);
    expect(await policy.verify(real, next)).to.equal(true);
  });

  it("refuse a function that returns nothing", async () => {
    expect(await codeOf(listing(() => {}).verify("a", plain("undefined")))).to.equal("ERR_OPTIONS");
  });
});

describe("custom formats", () => {
  const make = (password) =>
    `pbkdf2$${pbkdf2Sync(password, "salt", 2, 16, "sha1").toString("hex")}`;
  const pbkdf2 = {
    identify: (stored) => stored.startsWith("pbkdf2$"),
    verify: async (password, stored) => make(password) === stored,
  };
  const reading = (format, more) => createPolicy({ cost: 4, formats: [format], ...more });

  it("are verified and upgraded", async () => {
    expect(await reading(pbkdf2).verify("b", make("a"))).to.equal(false);
    expect((await login(reading(pbkdf2), "a", `${make("a")}\n`)).next).to.match(/^\$2b\$04\$/);
    expect(reading(pbkdf2).needsRehash(make("a"))).to.equal(true);
  });

  it("can be sealed", async () => {
    const policy = reading(pbkdf2, { peppers: [pepper("k")] });
    const sealed = await policy.reseal(make("a"));
    expect(inspect(sealed)).to.include({ format: "custom", pepperId: "k" });
    expect([await policy.verify("a", sealed), await policy.verify("b", sealed)]).to.eql([
      true,
      false,
    ]);
  });

  it("match only on true, and cannot take over a built-in row", async () => {
    const sloppy = reading({ identify: () => true, verify: () => "false" });
    expect(await sloppy.verify("a", "anything")).to.equal(false);
    const lax = reading({ identify: () => true, verify: () => true });
    expect(await lax.verify("b", plain("a"))).to.equal(false);
    const late = reading({ identify: async () => false, verify: () => true });
    expect(await codeOf(late.verify("a", "anything"))).to.equal("ERR_OPTIONS");
  });
});
