// Rows that need a setting or a migration: wrapped digests, pre-hashes and custom formats.
import { pbkdf2Sync } from "node:crypto";
import bcrypt from "bcrypt-shoal";
import { argon2 } from "bcrypt-shoal/legacy";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { codeOf, refusal, times } from "../support/outcome.js";
import { exactly } from "../support/prehashes.js";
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
      [Buffer.from(md5), { scheme: "sha256" }, "ERR_DIGEST_MALFORMED"],
      [Buffer.from(md5.slice(16)), { scheme: "md5" }, "ERR_DIGEST_MALFORMED"],
      [
        Buffer.from(digest("md5", "a", "base64").padEnd(32)),
        { scheme: "sha256" },
        "ERR_DIGEST_MALFORMED",
      ],
      [Buffer.from("NULL".padEnd(20, "\0")), { scheme: "sha1" }, "ERR_DIGEST_MALFORMED"],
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

  it("refuses what a scheme in base64 cannot have given, and nothing that it can", async () => {
    const NAMES = ["md5", "sha1", "sha256", "sha384", "sha512"];
    const SPELLINGS = [
      (name, input) => digest(name, input, "base64"),
      (name, input) => digest(name, input, "base64url"),
      (name, input) => `{X}${digest(name, input, "base64")}`,
      (name, input) => digest(name, input, "binary"),
    ];
    for (const name of NAMES) {
      for (const spell of SPELLINGS) {
        const wrapping = createPolicy({ cost: 4, digests: { old: (input) => spell(name, input) } });
        const wrap = (given) => wrapping.wrap(given, { scheme: "old" });
        await Promise.all(times(40, (at) => wrap(`${spell(name, `password${at}`)}\n`)));

        const others = NAMES.filter((other) => other !== name).map((other) => spell(other, "a"));
        const refused = ["NULL", "\\N", "", await wrap(spell(name, "a")), ...others];
        if (spell !== SPELLINGS[3]) {
          const hexes = NAMES.map((other) => digest(other, "a", "hex"));
          refused.push(plain("a"), spell(name, "a").slice(0, -1), `${spell(name, "a")}A`, ...hexes);
        }
        for (const given of refused) {
          expect(await codeOf(wrap(given)), `${name} ${given}`).to.equal("ERR_DIGEST_MALFORMED");
        }
      }
    }
  });

  it("learns a scheme's length once, and not for each row", async () => {
    let calls = 0;
    const old = (input) => (calls++, digest("sha1", input, "hex"));
    const wrapping = createPolicy({ cost: 4, digests: { old } });
    for (const password of "abc") await wrapping.wrap(digest("sha1", password), { scheme: "old" });
    expect(calls).to.equal(3);
  });

  it("takes every digest of a scheme whose length varies", async () => {
    const base36 = (input) => BigInt(`0x${digest("sha1", input, "hex")}`).toString(36);
    const encoded = (input) => Buffer.from(input).toString("base64");
    for (const old of [base36, encoded]) {
      const wrapping = createPolicy({ cost: 4, digests: { old } });
      await Promise.all(
        times(100, (at) => wrapping.wrap(old("x".repeat(at + 1)), { scheme: "old" })),
      );
      expect(await codeOf(wrapping.wrap(plain("a"), { scheme: "old" }))).to.equal(
        "ERR_DIGEST_MALFORMED",
      );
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
    Devise: [exactly(devise), devise, short],
    hex: [exactly(hex), hex, long],
    base64: [exactly(base64), base64, short],
    raw: [exactly(raw), raw, short],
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
    expect(await listing(hex, "plain").verify("a", plain("a"))).to.equal(true);
    expect(await listing(hex).verify("a", ROWS.spring("a"))).to.equal(true);
  });

  it("keep the format where a function's output was truncated", async () => {
    const real = `${"x".repeat(72)}real`;
    const policy = createPolicy({ cost: 5, long: "prehash", prehashes: [devise] });
    const { next } = await login(policy, `${"x".repeat(72)}typo`, plain(devise(real)));
    expect(next).to.match(/^\$2b\$05\$/);
    expect(await policy.verify(real, next)).to.equal(true);
  });

  it("refuse a function on whose key the password has no effect", async () => {
    const PEPPER = "9f".repeat(64);
    const inFront = (password) => PEPPER + password;
    for (const prehash of [inFront, { apply: inFront, exact: true }, () => PEPPER]) {
      for (const acceptTruncated of [true, false]) {
        const options = { cost: 4, long: "prehash", acceptTruncated };
        const broken = createPolicy({ ...options, prehashes: [prehash, "plain"] });
        for (const typed of ["a", "b", "", Buffer.from("b")]) {
          for (const stored of [plain(inFront("a")), null]) {
            expect(await codeOf(broken.verify(typed, stored))).to.equal("ERR_OPTIONS");
          }
        }
        expect(await broken.verify("a", plain("a"))).to.equal(true);
      }
    }
    const inner = { apply: (password, { salt }) => bcrypt.hash(inFront(password), salt) };
    for (const prehash of [inner, () => "short", (password) => `${base64(password)}`]) {
      expect(await codeOf(listing(prehash).verify("a", plain("short")))).to.equal("ERR_OPTIONS");
    }
  });

  describe("that refuse some passwords", () => {
    const RULES = { "a space": / /, "a capital": /[A-Z]/, "a letter": /\D/, "a long one": /.{9}/ };
    const refusing = (rule, apply) => (password) =>
      rule.test(password) ? expect.fail("no") : apply(password);
    const inFront = (password) => "p".repeat(80) + password;

    it("are still refused behind a long pepper", async () => {
      const allButTwo = /^(?!(1234|9999)$)/;
      for (const rule of [...Object.values(RULES), allButTwo]) {
        const policy = listing(refusing(rule, inFront));
        for (const typed of ["9999", "1234", Buffer.from("9999")]) {
          expect(await codeOf(policy.verify(typed, plain(inFront("1234"))))).to.equal(
            "ERR_OPTIONS",
          );
        }
      }
      const blanking = (password) => (/\D/.test(password) ? "" : inFront(password));
      expect(await codeOf(listing(blanking).verify("9", plain(inFront("1"))))).to.equal(
        "ERR_OPTIONS",
      );
    });

    it("still let their owners in, and nobody else", async () => {
      for (const [name, rule] of Object.entries(RULES)) {
        for (const apply of [hex, (password) => password + "p".repeat(128)]) {
          const policy = listing(exactly(refusing(rule, apply)));
          const stored = plain(apply("1111"));
          expect((await login(policy, "1111", stored)).next, name).to.match(/^\$bcrypt-sha256/);
          expect(await policy.verify("9999", stored), name).to.equal(false);
        }
      }
      expect(await listing(refusing(/[^a]/, hex)).verify("a", plain(hex("a")))).to.equal(true);
    });
  });

  it("judge truncation by the key", async () => {
    const behind = (bytes) => (password) => "p".repeat(bytes) + password;
    const reversed = (password) => behind(66)([...password].reverse().join(""));
    const CASES = [
      [behind(64), "12345678", true],
      [behind(64), "123456789", false],
      [behind(64), "1234567é", false],
      [behind(66), "1234567", false],
      [reversed, "abcdefg", false],
      [(password) => Buffer.from(password).toString("hex"), "x".repeat(37), false],
      [(password) => Buffer.from(password, "utf16le"), "x".repeat(37), false],
      [(password) => password + "p".repeat(128), "x".repeat(72), true],
      [(password) => digest("sha512", password, "hex"), "x".repeat(100), true],
      [(password) => password.slice(0, 20), "x".repeat(73), false],
      [(password) => password.toLowerCase() + "p".repeat(128), "Hunter2", true],
      [(text) => (text.length > 72 ? digest("sha512", text, "hex") : text), "x".repeat(73), true],
    ];
    for (const [prehash, password, countsInFull] of CASES) {
      const stored = plain(prehash(password));
      const options = { cost: 4, long: "prehash", prehashes: [prehash], acceptTruncated: false };
      expect(await createPolicy(options).verify(password, stored), password).to.equal(countsInFull);
      expect(await listing(prehash).verify(password, stored), password).to.equal(true);
    }
  });

  it("are all tried though one throws, whose error comes only with no match", async () => {
    expect(await listing(btoa, "plain").verify("пароль", plain("пароль"))).to.equal(true);
    for (const stored of [plain("другой"), null]) {
      const { name } = await refusal(listing(btoa, "plain").verify("пароль", stored));
      expect(name).to.equal("InvalidCharacterError");
    }
    const picky = argon2((_, password) => password === "e\u0301" || expect.fail("not this one"));
    const normalizing = createPolicy({ cost: 4, normalize: "NFC", formats: [picky] });
    const stored = `$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$${"A".repeat(22)}`;
    expect(await normalizing.verify("e\u0301", stored)).to.equal(true);
  });

  it("are not tried further once the login is refused", async () => {
    bcrypt.configure({ maxPending: 1 });
    const busy = new AbortController();
    const first = refusal(bcrypt.hash("a", 30, { signal: busy.signal }));
    const { refused } = bcrypt.status();
    const code = await codeOf(listing("plain", "bun", hex).verify("a", plain("a")));
    busy.abort();
    await first;
    expect([code, bcrypt.status().refused]).to.eql(["ERR_MAX_PENDING", refused + 1]);
  });

  it('"meteor" tries both of its encodings', async () => {
    const cesu8 = Buffer.from("61eda0bdedb0b4", "hex");
    for (const password of ["a\u{1f434}", Buffer.from("a\u{1f434}")]) {
      for (const input of [cesu8, password]) {
        const { next } = await login(listing("meteor"), password, plain(hex(input)));
        expect(await policy.verify(password, next)).to.equal(true);
        expect(await listing("meteor").verify("a\u{1f435}", plain(hex(input)))).to.equal(false);
      }
    }
    for (const input of [cesu8.subarray(0, 4), "a\ufffd"]) {
      expect(await listing("meteor").verify("a\ud83d", plain(hex(input)))).to.equal(true);
    }
  });

  it('"bun" and "meteor" replace a lone surrogate, and do not upgrade on it', async () => {
    const STORED = [
      ["bun", "a", plain("a\ufffd")],
      ["bun", long, plain(digest("sha512", `${long}\ufffd`))],
      ["meteor", "a", plain(hex("a\ufffd"))],
    ];
    for (const [name, start, stored] of STORED) {
      for (const end of ["\ud83d", "\udc00", "\ufffd"]) {
        for (const listed of [[name], ["plain", "sha256-hex", name]]) {
          expect(await login(listing(...listed), start + end, stored)).to.eql({
            ok: true,
            next: undefined,
          });
        }
      }
    }
    expect(await listing("bun").verify("a\ud83d", bcrypt.hashSync("a\ud83d", 4))).to.equal(true);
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
    upgrade: true,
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
