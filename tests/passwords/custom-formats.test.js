// A user's format may take values that it cannot read, and blanks may be part of its values.
import { scryptSync } from "node:crypto";
import { argon2, legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { codeOf } from "../support/outcome.js";
import { sha256 } from "../support/prehashes.js";
import { inFreshProcess } from "../support/process.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";
import { FROZEN } from "./frozen.js";

const reading = (...formats) => createPolicy({ cost: 5, formats });
const sealing = (...formats) =>
  createPolicy({ cost: 5, formats, peppers: [pepper("k")], requireSealed: true });
const sealed = (format, stored) =>
  createPolicy({ formats: [format], peppers: [pepper("k")] }).reseal(stored);
const inHex = (text) => Buffer.from(text).toString("hex");
const CLEAR = {
  identify: () => true,
  verify: (password, stored) => password === stored,
  upgrade: true,
};
const UPGRADED = /^\$2b\$05\$/;
const KEPT = { ok: true, next: undefined };

describe("a format that takes every value", () => {
  const GREEDY = [
    CLEAR,
    { ...CLEAR, identify: (stored) => !/^\$2b.{56}C$/.test(stored) || stored.includes("uv") },
    { ...CLEAR, verify: (typed, stored) => typed.trim().toLowerCase() === stored.toLowerCase() },
    { ...CLEAR, verify: (password, stored) => sha256(password) === stored },
    { ...CLEAR, verify: (password, stored) => password === Buffer.from(stored, "hex").toString() },
  ];
  const WHOLE = [
    ...[inHex(HASH_OF_A), `\\x${inHex(HASH_OF_A)}`, btoa(HASH_OF_A), btoa(ROWS.passlib2("a"))],
    ...[HASH_OF_A.replace("uu", "uv"), HASH_OF_A.replace(/C$/, "D"), `{BCRYPT}${HASH_OF_A}`],
    `{BLF-CRYPT.b64}${btoa(HASH_OF_A)}`,
  ];
  const DAMAGED = [
    ...[59, 50, 20].map((width) => HASH_OF_A.slice(0, width)),
    ...[100, 40, 32].map((width) => inHex(HASH_OF_A).slice(0, width)),
    ...[btoa(HASH_OF_A).slice(0, 60), ROWS.passlib2("a").slice(0, 60), `"${HASH_OF_A}"`],
    ...[HASH_OF_A.split("$").join("$$"), `${HASH_OF_A}x`, HASH_OF_A.toUpperCase()],
    HASH_OF_A.slice(1),
  ];
  const copiesOf = (stored) => [stored, ` ${stored}\n`, stored.toUpperCase(), HASH_OF_A];

  it("lets in the owner of a hash that is encoded or has spare bits, and nobody else", async () => {
    for (const format of GREEDY) {
      for (const stored of WHOLE) {
        const { ok, next } = await login(reading(format), "a", stored);
        expect([ok, await reading().verify("a", next)], stored).to.eql([true, true]);
        for (const wrong of ["b", ...copiesOf(stored)]) {
          expect(await reading(format).verify(wrong, stored), stored).to.equal(false);
        }
      }
    }
  });

  it("is still asked about such a hash, and its match counts", async () => {
    const policy = reading({ identify: () => true, verify: (password) => password === "custom" });
    for (const stored of WHOLE)
      expect(await policy.verify("custom", stored), stored).to.equal(true);
  });

  it("lets nobody in with a damaged hash", async () => {
    for (const format of GREEDY) {
      for (const stored of DAMAGED) {
        for (const typed of ["a", stored]) {
          expect(await reading(format).verify(typed, stored), stored).to.equal(false);
        }
      }
    }
  });

  it("gives the same answers once the value is sealed", async () => {
    const [whole, cut] = [btoa(HASH_OF_A), HASH_OF_A.slice(0, 50)];
    const policy = sealing(CLEAR);
    const { next } = await login(policy, "a", await sealed(CLEAR, whole));
    expect(await policy.verify("a", next)).to.equal(true);
    for (const value of [whole, cut]) {
      expect(await policy.verify(value, await sealed(CLEAR, value))).to.equal(false);
    }
  });

  it("takes no other hash for its own password", async () => {
    const others = [`ada:${HASH_OF_A}`, inHex(FROZEN[4]), FROZEN[4].slice(0, 14)];
    for (const make of Object.values(LEGACY_ROWS)) others.push(await make("a"));
    for (const stored of others) {
      for (const typed of [stored, Buffer.from(stored)]) {
        const format = { ...CLEAR, verify: (password, text) => String(password) === text };
        const answer = reading(format).verify(typed, stored);
        expect(await answer.catch(() => false), stored).to.equal(false);
      }
    }
  });

  it("leaves a reader that is listed after it its hashes", async () => {
    const { next } = await login(reading(CLEAR, ...legacyFormats), "a", LEGACY_ROWS.django("a"));
    expect(next).to.match(/^\$2b\$05\$/);
  });

  it("still reads clear text that only resembles a hash", async () => {
    const passwords = [".abc", "-x", "b0", '"quoted"', "!bang", "$2dollars", "a$$b$$c", "{x}y"];
    for (const password of [...passwords, sha256("a"), ".a7nfSZBcl7OA", "$P$assword123"]) {
      expect((await login(reading(CLEAR), password, password)).next, password).to.be.a("string");
      expect(await reading(CLEAR).verify("wrong", password), password).to.equal(false);
    }
  });
});

describe("a format that really reads what looks like a damaged or encoded hash", () => {
  const SYSTEMS = {
    "base64 around a pepper": [
      (password) => btoa(plain(`pepper${password}`)),
      (password, stored) => reading().verify(`pepper${password}`, atob(stored)),
    ],
    "a narrow column": [
      (password) => `$2b$04$${sha256(password).slice(0, 40)}`,
      (password, stored) => stored.endsWith(sha256(password).slice(0, 40)),
    ],
    "a version in front": [
      (password) => `v1:${plain(password)}`,
      (password, stored) => reading().verify(password, stored.slice(3)),
    ],
    Argon2: [
      LEGACY_ROWS.argon2,
      async (password, stored) => (await LEGACY_ROWS.argon2(password)) === stored,
    ],
  };

  for (const [name, [make, verify]] of Object.entries(SYSTEMS)) {
    it(`still works: ${name}`, async () => {
      const stored = await make("a");
      const choosy = reading({
        identify: (text) => text.length === stored.length,
        verify,
        upgrade: true,
      });
      const greedy = reading({ identify: () => true, verify });
      expect((await login(choosy, "a", stored)).next).to.match(/^\$2b\$05\$/);
      expect(await greedy.verify("a", stored)).to.equal(true);
      for (const policy of [choosy, greedy])
        expect(await policy.verify("b", stored)).to.equal(false);
    });
  }
});

describe("a format that only encodes the password", () => {
  const PASSWORDS = [
    "correct horse battery staple",
    "correcthorsebatterystaple",
    sha256("a"),
    "abc",
  ];
  const encoded = (encoding, make = String) => ({
    make: (password) => Buffer.from(make(password)).toString(encoding),
    identify: (stored) => /^[\w+/=-]+$/.test(stored),
    verify: (password, stored) => Buffer.from(make(password)).toString(encoding) === stored,
    upgrade: true,
  });
  const clear = { ...CLEAR, verify: (password, stored) => String(password) === stored };

  for (const encoding of ["base64", "base64url", "hex"]) {
    it(`lets in its owner, and not its stored value, beside clear text: ${encoding}`, async () => {
      const format = encoded(encoding);
      const policy = reading(format, clear);
      for (const password of PASSWORDS) {
        const stored = format.make(password);
        for (const type of [String, Buffer.from]) {
          const { ok, next = stored } = await login(policy, type(password), stored);
          expect([ok, await policy.verify(password, next)], stored).to.eql([true, true]);
          expect(await policy.verify(type(stored), stored), stored).to.equal(false);
        }
      }
    });
  }

  it("lets in its owner though it is listed second, but not a digest that the first one encoded", async () => {
    const [digesting, format] = [encoded("base64", sha256), encoded("base64")];
    const policy = reading(digesting, format);
    for (const password of PASSWORDS.slice(0, 2)) {
      expect(await policy.verify(password, format.make(password))).to.equal(true);
      expect(await policy.verify(password, digesting.make(password))).to.equal(true);
      expect(await policy.verify(sha256(password), digesting.make(password))).to.equal(false);
    }
  });
});

describe("a custom value with blanks at its edge", () => {
  const digestOf = (password, salt) => sha256(password + salt).slice(0, 32);
  const saltLast = {
    make: (password, salt) => `${digestOf(password, salt)}:${salt}`,
    identify: (stored) => /^[\da-f]{32}:/.test(stored),
    verify: (password, stored) => saltLast.make(password, stored.slice(33)) === stored,
    upgrade: true,
  };
  const saltFirst = {
    make: (password, salt) => `${salt}:${digestOf(password, salt)}`,
    identify: (stored) => /^[^]{3}:[\da-f]{32}$/.test(stored),
    verify: (password, stored) => saltFirst.make(password, stored.slice(0, 3)) === stored,
    upgrade: true,
  };
  const fixedLength = { ...saltLast, identify: (stored) => stored.length === 36 };
  const strict = {
    ...saltLast,
    verify: (password, stored) =>
      stored.length === 36 ? saltLast.verify(password, stored) : expect.fail("a bad length"),
  };

  it("lets its owner in, also with a line end or a seal", async () => {
    for (const format of [saltLast, saltFirst, fixedLength, strict]) {
      for (const salt of ["ab ", " ab", "a  ", "ab\t", "ab\0", "abc"]) {
        const stored = format.make("a", salt);
        for (const saved of [stored, `${stored}\n`, `\ufeff${stored}\r\n`, Buffer.from(stored)]) {
          const { next } = await login(reading(format), "a", saved);
          expect(next, JSON.stringify(saved)).to.match(/^\$2b\$05\$/);
          expect(await reading(format).verify("b", saved)).to.equal(false);
          expect(await sealing(format).verify("a", await sealed(format, saved))).to.equal(true);
        }
      }
    }
  });

  it("is still read without a column's padding, and by the format that it had", async () => {
    const byLength = { identify: (stored) => stored.length === 64, verify: () => false };
    for (const width of [40, 64, 255]) {
      const stored = saltLast.make("a", "abc").padEnd(width);
      expect(await reading(byLength, saltLast).verify("a", stored)).to.equal(true);
      expect(await sealing(saltLast).verify("a", await sealed(saltLast, stored))).to.equal(true);
    }
  });

  it("is not upgraded to a password that lacks its owner's space", async () => {
    expect((await login(reading(CLEAR), "secret ", "secret ")).ok).to.equal(true);
    expect(await login(reading(CLEAR), "secret", "secret ")).to.eql({ ok: true, next: undefined });
  });
});

describe("a value that two formats identify", () => {
  const SALT = "0f".repeat(16);
  const nodeScrypt = (password) => `${SALT}:${scryptSync(password, SALT, 64).toString("hex")}`;
  const mine = {
    identify: (stored) => /^[\da-f]{32}:[\da-f]{128}$/.test(stored),
    verify: (password, stored) => nodeScrypt(password) === stored,
    upgrade: true,
  };
  const md5 = (text) => digest("md5", text, "hex");
  const byDigest = (make, upgrade) => ({
    identify: (stored) => /^[\da-f]{32}$/.test(stored),
    verify: (password, stored) => make(password) === stored,
    upgrade,
  });
  const inBothOrders = (first, second) => [
    reading(...first, ...second),
    reading(...second, ...first),
  ];

  it("is tried by both, in either order, and is never strengthened", async () => {
    for (const policy of inBothOrders(legacyFormats, [mine])) {
      for (const stored of [nodeScrypt("a"), LEGACY_ROWS.betterAuth("a")]) {
        expect((await login(policy, "a", stored)).next).to.match(UPGRADED);
        expect(await policy.verify("b", stored)).to.equal(false);
        expect(await codeOf(policy.strengthen(stored))).to.equal("ERR_CANNOT_STRENGTHEN");
      }
    }
  });

  it("is sealed whole, so that both still read it", async () => {
    const stored = LEGACY_ROWS.ssha("a");
    const other = {
      identify: (text) => text === stored,
      verify: (typed) => typed === "b",
      upgrade: false,
    };
    const policy = createPolicy({
      cost: 5,
      formats: [...legacyFormats, other],
      peppers: [pepper("k")],
    });
    for (const next of [await policy.reseal(stored), (await login(policy, "b", stored)).next]) {
      const answers = await Promise.all(["a", "b", "c"].map((typed) => policy.verify(typed, next)));
      expect(answers).to.eql([true, true, false]);
      expect(await codeOf(policy.strengthen(next))).to.equal("ERR_CANNOT_STRENGTHEN");
    }
  });

  it("is a password in clear text if it only starts like Django's mark", async () => {
    for (const policy of inBothOrders(legacyFormats, [CLEAR])) {
      expect((await login(policy, "!Secret1", "!Secret1")).next).to.match(UPGRADED);
      expect(await policy.report(["!Secret1"])).to.include({ noPassword: 0, needsRehash: 1 });
      for (const mark of [
        "!",
        "!!",
        `!${"aB3".repeat(13)}x`,
        `!${HASH_OF_A}`,
        `!${LEGACY_ROWS.django("a")}`,
      ]) {
        expect(await policy.verify(mark, mark), mark).to.equal(false);
      }
    }
  });

  it("is not its own password through a format for clear text", async () => {
    const salted = {
      identify: (stored) => stored.startsWith("s:"),
      verify: () => false,
      upgrade: true,
    };
    expect(await reading(salted, CLEAR).verify("s:0f3a", "s:0f3a")).to.equal(false);
    for (const policy of inBothOrders([byDigest(md5, true)], [CLEAR])) {
      expect(await policy.verify(md5("a"), md5("a"))).to.equal(false);
      expect((await login(policy, "a", md5("a"))).next).to.match(UPGRADED);
    }
  });

  it("keeps its format where the other may have made it from another password", async () => {
    const twice = byDigest((password) => md5(md5(password)), true);
    for (const policy of inBothOrders([byDigest(md5, true)], [twice])) {
      expect(await login(policy, md5("a"), md5(md5("a")))).to.eql(KEPT);
      expect((await login(policy, "a", md5(md5("a")))).next).to.match(UPGRADED);
    }
    const folding = {
      identify: (stored) => stored.startsWith("{SSHA}"),
      verify: (password, stored) => LEGACY_ROWS.ssha(password.toLowerCase()) === stored,
      upgrade: false,
    };
    for (const policy of inBothOrders(legacyFormats, [folding])) {
      expect(await login(policy, "hunter2", LEGACY_ROWS.ssha("hunter2"))).to.eql(KEPT);
    }
  });

  it("is read by one though the other throws, or refuses its work factor", async () => {
    const json = {
      identify: (stored) => JSON.parse(stored).v === 1,
      verify: () => false,
      upgrade: true,
    };
    for (const policy of inBothOrders(legacyFormats, [json])) {
      expect(await policy.verify("a", LEGACY_ROWS.ssha("a"))).to.equal(true);
    }
    const endless = LEGACY_ROWS.django("a").replace("$2$", "$999999999$");
    const policy = reading(...legacyFormats, { ...CLEAR, verify: (typed) => typed === "a" });
    expect(await policy.verify("a", endless)).to.equal(true);
    expect(await codeOf(policy.verify("b", endless))).to.equal("ERR_MAX_COST");
  });

  it("is tried by each Argon2 function", async () => {
    const policy = reading(...["a", "b"].map((right) => argon2((_, typed) => typed === right)));
    const stored = await LEGACY_ROWS.argon2("a");
    const answers = await Promise.all(["a", "b", "c"].map((typed) => policy.verify(typed, stored)));
    expect(answers).to.eql([true, true, false]);
  });
});

describe("the option upgrade", () => {
  it("must be a boolean or a function", async () => {
    for (const upgrade of [0, 1, null, "false", "", { to: "bcrypt" }]) {
      expect(await codeOf(() => reading({ ...CLEAR, upgrade }))).to.equal("ERR_OPTIONS");
    }
  });

  it("is named in one warning where it is missing", async () => {
    const heard = await inFreshProcess(async (require) => {
      const { createPolicy } = require("bcrypt-shoal/passwords");
      const heard = [];
      process.on("warning", ({ message }) => heard.push(message));
      for (const upgrade of [true, false, () => true, undefined, undefined]) {
        heard.push(typeof upgrade);
        const formats = [{ identify: () => true, verify: () => true, upgrade }];
        await createPolicy({ cost: 4, formats }).verify("a", "a", { onUpgrade() {} });
      }
      return heard;
    });
    expect(heard.join("\n")).to.match(
      /^boolean\nboolean\nfunction\nundefined\n.*Set upgrade.*\nundefined$/,
    );
  });
});
