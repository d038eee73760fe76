// An error says only what the value shows. A wrong guess can send a table through wrap for good.
import * as legacy from "bcrypt-shoal/legacy";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { damaged } from "../support/arbitraries.js";
import { base64, hex } from "../support/filler.js";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { LEGACY_ROWS, argon2Reader } from "../support/legacy-rows.js";
import { MADE } from "../support/mixed-table.js";
import { refusal } from "../support/outcome.js";
import { digest, pepper, plain } from "../support/rows.js";
import { FROZEN, FROZEN_LEGACY } from "./frozen.js";

const bare = createPolicy({ cost: 4 });
const formats = [...legacy.legacyFormats, argon2Reader];
const reading = createPolicy({ cost: 4, formats, peppers: [pepper("k1")] });
const errorsFor = (stored) =>
  Promise.all([bare, reading].map((policy) => refusal(policy.verify("a", stored))));

const BLAMES = /damaged|malformed|cut short|dollar sign|quotes|letter case/;
const NAMES_A_READER = /Add (\w+)\(/;

describe("a healthy hash in a format with no reader", () => {
  const NAMED = {
    [`{CRAM-MD5}${hex(64)}`]: "{CRAM-MD5}",
    [`{DIGEST-MD5}${hex(32)}`]: "{DIGEST-MD5}",
    [`{PLAIN-MD4}${hex(32)}`]: "{PLAIN-MD4}",
    [`{pbkdf2@SpringSecurity_v5_8}${hex(96)}`]: "{pbkdf2@SpringSecurity_v5_8}",
    [`{sha256}${hex(80)}`]: "{sha256}",
    [`{MD5}{c2FsdA==}${hex(32)}`]: "no reader",
    [`{ldap}${LEGACY_ROWS.ssha("a")}`]: "no reader",
    [`*${hex(40).toUpperCase()}`]: "MySQL",
    ".a7nfSZBcl7OA": "DES crypt",
    "/a7nfSZBcl7OA": "DES crypt",
    "{CRYPT}ab01FAX.bQRSU": "DES crypt",
    [`sha1$7c1e09ab$${hex(40)}`]: "Django",
    [`$H\\2y$9zGbE.sXq$10\\${HASH_OF_A.slice(7, 29)}$${HASH_OF_A.slice(29)}`]: "phpBB's combined",
    [`scrypt$16384$salt$8$5$${base64(64)}`]: "scrypt",
    [`pbkdf2_sha1$1000$salt$${hex(40)}`]: "PBKDF2",
    [`pbkdf2_sha256$1000$salt$${hex(40)}`]: "PBKDF2",
    [`pbkdf2_sha256$1000$salt$${base64(16)}`]: "PBKDF2",
    [`pbkdf2_sha256$1000$salt$${base64(64)}`]: "PBKDF2",
    [`pbkdf2:sha256:1000$salt$${hex(64)}`]: "PBKDF2",
  };
  const NAMELESS = [
    `sha1$7c1e09ab$1$${hex(40)}`,
    `md5$7c1e09ab$1$${hex(32)}`,
    `5$7c1e09ab$${hex(64)}`,
    `{SHA256}${base64(20)}`,
    ...[96, 256, 1024 - 33].map((digits) => `${hex(32)}:${hex(digits)}`),
    ...[54, 78].map((digits) => `b4${hex(digits)}`),
    ...[16, 20, 32, 48].map((bytes) => `/${base64(bytes).slice(1).replace(/=+$/, "")}`),
    ...[16, 32, 64].map((bytes) => `-${base64(bytes).slice(1).replace(/[+/]/g, "_")}`),
    ...["a\\$", "$$$", "'ab"].flatMap((salt) => [`${hex(32)}:${salt}`, `${salt}:${hex(32)}`]),
    LEGACY_ROWS.aspNet("a").replace(/=*$/, "AAAAAAAAAAAAAAAAAAAAAA=="),
    `*${hex(64)}`,
    `${hex(32)}:${hex(80)}`,
  ];

  it("is not called damaged, and is sent neither to wrap nor to a reader", async () => {
    for (const stored of [...Object.keys(NAMED), ...NAMELESS]) {
      for (const { code, message } of await errorsFor(stored)) {
        expect(code, stored).to.be.oneOf(["ERR_STORED_OTHER_ALGORITHM", "ERR_STORED_UNKNOWN"]);
        expect(message, stored).not.to.match(BLAMES).and.not.to.include("wrap");
        if (!stored.startsWith("AQAAAA")) expect(message, stored).not.to.match(NAMES_A_READER);
        if (!NAMED[stored]?.includes("Django")) expect(message, stored).not.to.include("Django");
        if (NAMED[stored]) expect(message, stored).to.include(NAMED[stored]);
      }
    }
  });

  it("is not called damaged, whatever its bytes", () => {
    const sizes = fc.constantFrom(16, 20, 28, 32, 40, 48, 64);
    const encoding = fc.constantFrom("hex", "base64", "base64url");
    const start = fc.constantFrom(0xf8, 0xfc, 0xa1, 0xb4, 0x6b, 0x6f);
    const check = async (size, encoding, first, seed) => {
      const bytes = digest("sha512", seed).subarray(0, size).fill(first, 0, 1);
      const { message } = await refusal(() => inspect(bytes.toString(encoding)));
      expect(message).not.to.match(BLAMES);
    };
    return fc.assert(fc.asyncProperty(sizes, encoding, start, fc.string(), check));
  });
});

describe("advice", () => {
  it("names wrap for a bare digest, with the check of a whose password you know", async () => {
    for (const stored of [hex(32), hex(40).toUpperCase(), hex(64)]) {
      const { diagnosis, message } = await refusal(() => inspect(stored));
      expect(diagnosis.cause).to.include("a bare digest");
      expect(diagnosis.cure).to.match(/wrap.*whose password you know/);
      expect(message).to.equal(`${diagnosis.cause}. ${diagnosis.cure}`);
    }
  });

  it("does not name wrap for text in hex, or for a custom format", async () => {
    for (const text of ["sixteen letters!", HASH_OF_A.slice(0, 16), HASH_OF_A.slice(0, 20)]) {
      const { message } = await refusal(() => inspect(Buffer.from(text).toString("hex")));
      expect(message).not.to.include("wrap");
    }
    const custom = createPolicy({ formats: [{ identify: () => true, verify: () => true }] });
    expect((await refusal(custom.strengthen("x"))).message).not.to.include("wrap");
  });

  it("names a reader only if that reader knows the value", () => {
    const check = async (stored) => {
      const { message = "" } = await bare.verify("a", stored).catch((error) => error);
      const [, name] = NAMES_A_READER.exec(message) ?? [];
      if (!name) return;
      const policy = createPolicy({ formats: [name === "argon2" ? argon2Reader : legacy[name]()] });
      const { unreadable } = await policy.report([stored]);
      expect(unreadable).not.to.have.any.keys("ERR_STORED_OTHER_ALGORITHM", "ERR_STORED_UNKNOWN");
      expect(message).to.include("whose password you know");
    };
    const hashes = MADE.map(({ hash }) => hash).filter((hash) => !hash.startsWith("AQAAAA"));
    const property = fc.asyncProperty(damaged(fc.constantFrom(...hashes)), check);
    return fc.assert(property, { numRuns: 5 * fc.readConfigureGlobal().numRuns });
  });

  it("names a first dollar sign that is missing", async () => {
    const hashes = [...FROZEN, ...FROZEN_LEGACY, ...MADE.map(({ hash }) => hash)];
    const cut = hashes.filter((hash) => hash.startsWith("$")).map((hash) => hash.slice(1));
    for (const stored of [...cut, `{bcrypt}${HASH_OF_A.slice(1)}`]) {
      for (const { code, message } of await errorsFor(stored)) {
        expect([code, message.includes("first dollar sign")], stored).to.eql([
          "ERR_STORED_MALFORMED",
          true,
        ]);
      }
    }
  });

  it("for an empty value is to pass null, and no more", async () => {
    const { message } = await refusal(bare.verify("a", ""));
    expect(message)
      .to.include("pass null")
      .and.not.to.match(/shell|compose|dollar/i);
  });

  it("quotes no password that starts with braces", async () => {
    for (const stored of ["{hunter2}", "{hunter2}correcthorsebatterystaple", "{noop}hunter2"]) {
      expect((await refusal(() => inspect(stored))).message).not.to.include("hunter");
    }
  });
});

describe("a hash whose letter case was changed", () => {
  const inHex = ({ format, hash }) => format === "better-auth" || /\}[\da-f]+$/i.test(hash);
  const legacyHashes = MADE.filter((row) => !inHex(row)).map(({ hash }) => hash);

  it("is named, in every format that can show it", async () => {
    // Without their letter case, these are only base64.
    const marked = legacyHashes.filter((hash) => !/^A[A-P]|CRYPT\.B64/i.test(hash));
    for (const hash of [...FROZEN, ...FROZEN_LEGACY, ...marked]) {
      for (const stored of [hash.toLowerCase(), hash.toUpperCase()]) {
        const { message } = await refusal(reading.verify("pässword", stored));
        expect(message, stored).to.include("letter case");
      }
    }
  });

  it("is not suspected where the password matches", async () => {
    const stored = (await LEGACY_ROWS.argon2("a")).toLowerCase();
    const policy = createPolicy({ cost: 4, formats: [legacy.argon2((_, typed) => typed === "a")] });
    expect(await policy.verify("a", stored)).to.equal(true);
    expect((await refusal(policy.verify("b", stored))).message).to.include("letter case");
  });

  it("is not seen in a decoy, in hex, or in a custom format", async () => {
    const tails = [".", "a", "invalid", "dummyhash", "A"].map((part) => part.repeat(53));
    const decoys = tails.map((tail) => `$2b$04$${tail.slice(0, 53)}`);
    const others = [
      hashAt(5),
      Buffer.from(plain("a")).toString("hex"),
      LEGACY_ROWS.betterAuth("a"),
    ];
    for (const stored of [...decoys, ...others, `{SHA.HEX}${hex(40).toUpperCase()}`]) {
      expect(await reading.verify("wrong", stored), stored).to.equal(false);
    }
    const custom = createPolicy({ formats: [{ identify: () => true, verify: () => false }] });
    expect(await custom.verify("a", "thequickbrownfoxjumpsoverthelazydog")).to.equal(false);
  });
});
