import { format } from "node:util";
import addon from "bcrypt";
import {
  aspNetIdentity,
  djangoPbkdf2,
  ldapDigest,
  md5Crypt,
  phpass,
  shaCrypt,
} from "bcrypt-shoal/legacy";
import { PasswordError, createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { ALPHABET, damaged } from "../support/arbitraries.js";
import { HASH_OF_A } from "../support/known.js";
import { MADE, sharedCases } from "../support/mixed-table.js";
import { codeOf, refusal, skip, skipWithoutBash } from "../support/outcome.js";
import { twice } from "../support/prehashes.js";
import { inFreshProcess, succeed } from "../support/process.js";
import { ROWS, login, pepper, plain } from "../support/rows.js";
import { FROZEN as rows, FROZEN_LEGACY } from "./frozen.js";

const policy = createPolicy({ cost: 4, maxCost: 6, peppers: [pepper("k1")] });
const PASSWORD = "pässword";

async function expectCode(stored, code) {
  expect(await codeOf(policy.verify(PASSWORD, stored)), stored).to.equal(code);
  expect(await codeOf(() => inspect(stored)), stored).to.equal(code);
}

describe("stored values as they arrive", () => {
  it("verify with a line end, padding, or as bytes", async () => {
    for (const row of rows) {
      const forms = [`${row}\n`, `${row}\r\n`, row.padEnd(255), Buffer.from(row.padEnd(255, "\0"))];
      for (const stored of forms) {
        expect(await policy.verify(PASSWORD, stored)).to.equal(true);
        expect(inspect(stored)).to.eql(inspect(row));
      }
    }
  });

  it("verify in hex or base64, as databases and tools write them", async () => {
    for (const row of rows) {
      const [hex, base64] = ["hex", "base64"].map((name) => Buffer.from(row).toString(name));
      const forms = [
        ...[hex, `\\x${hex}`, `0x${hex.toUpperCase()}`, Buffer.from(hex)],
        ...[base64, Buffer.from(row).toString("base64url"), base64.replace(/.{76}/g, "$&\n")],
        btoa(`${row}\n`),
      ];
      for (const stored of forms) expect(inspect(stored), stored).to.eql(inspect(row));
      const answers = [await policy.verify(PASSWORD, hex), await policy.verify("wrong", base64)];
      expect(answers).to.eql([true, false]);
    }
    await expectCode(Buffer.from(HASH_OF_A).toString("hex").slice(0, 100), "ERR_STORED_CUT_SHORT");
  });

  it("verify behind {BCRYPT}, and in Dovecot's encodings", async () => {
    const encoded = (encoding) => Buffer.from(HASH_OF_A).toString(encoding);
    const FORMS = {
      [`{bcrypt}${HASH_OF_A}`]: "spring",
      [`{BCRYPT}${HASH_OF_A}`]: "ldap",
      [`{BLF-CRYPT.b64}${encoded("base64")}`]: "dovecot",
      [`{blf-crypt.BASE64}${encoded("base64")}`]: "dovecot",
      [`{BLF-CRYPT.HEX}${encoded("hex")}`]: "dovecot",
      [`{CRYPT.hex}${encoded("hex")}`]: "ldap",
    };
    for (const [stored, format] of Object.entries(FORMS)) {
      expect([inspect(stored).format, await policy.verify("a", stored)]).to.eql([format, true]);
      expect(await policy.verify("b", stored)).to.equal(false);
    }
  });

  it("verify with spare bits set, and are then written again", async () => {
    const unsealing = createPolicy({ cost: 4 });
    const bump = (text, at) =>
      text.slice(0, at) + ALPHABET[ALPHABET.indexOf(text[at]) + 1] + text.slice(at + 1);
    // A long password proves too little for a new hash, and still gets the mended one.
    for (const password of ["a", "x".repeat(80)]) {
      const hash = plain(password);
      for (const stored of [bump(hash, 28), bump(hash, 59), `bcrypt$${bump(hash, 28)}`]) {
        const { ok, next } = await login(unsealing, password, stored);
        expect([ok, unsealing.needsRehash(stored)]).to.eql([true, true]);
        expect(addon.compareSync(password, next.slice(-60))).to.equal(true);
        expect(await login(unsealing, password, next)).to.eql({ ok: true, next: undefined });
      }
    }
    await expectCode(bump(rows[3], rows[3].length - 33), "ERR_STORED_MALFORMED");
  });

  it("are known to be a whole line of a file", async () => {
    const LINES = {
      [`mira:${HASH_OF_A}`]: "colon",
      [`:${HASH_OF_A}`]: "colon",
      ":$apr1$salt$digest": "colon",
      [`=${HASH_OF_A}`]: "equals sign",
      "a.b@example.com:{SHA}L55TUjtiq8FBorTWAZ0jy6g129A=": "colon",
      "root:$6$salt$digest:19000:0:::": "colon",
      [`ADMIN_HASH='${HASH_OF_A}'`]: "equals sign",
    };
    for (const [line, sign] of Object.entries(LINES)) {
      expect((await refusal(() => inspect(line))).message).to.include(`what follows the ${sign}`);
    }
  });

  it("are named by their class where they are objects", async () => {
    class Binary {}
    expect((await refusal(policy.verify("a", new Binary()))).message).to.include("of type Binary");
    const forged = JSON.parse('{ "constructor": { "name": "hunter2" } }');
    expect((await refusal(policy.verify(forged, null))).message).to.include("of type Object");
  });

  it("are known to be MongoDB's Binary, even as a copy with no class", async () => {
    const copy = { buffer: Buffer.from(HASH_OF_A), sub_type: 0, position: 60 };
    expect((await refusal(policy.verify("a", copy))).message).to.match(/Binary\. Pass its buffer/);
    expect(await policy.verify("a", copy.buffer)).to.equal(true);
    for (const other of [{ ...copy, buffer: [] }, { buffer: copy.buffer }]) {
      expect((await refusal(policy.verify("a", other))).message).to.include("of type Object");
    }
  });

  it("get the answers in ../shared/cases", async function () {
    const { cases } = sharedCases("stored-values") ?? skip(this, "../shared/cases is absent");
    const prehashes = ["plain", "sha256-hex", { apply: twice }];
    const listing = createPolicy({ cost: 4, long: "prehash", prehashes });
    const ANSWERS = [
      [/backslash/, /\.env .* put a backslash before each dollar sign/],
      [/doubling/, /double each dollar sign/],
      [/colon/, /take what follows the colon/],
      [/an upgrade/, /^true, upgraded$/],
      [/^true/, /^true/],
    ];
    for (const { what, password, stored, right } of cases) {
      const answer = await login(listing, password, stored).then(
        ({ ok, next }) => (next ? `${ok}, upgraded` : `${ok}`),
        ({ message }) => message,
      );
      expect(answer, what).to.match(ANSWERS.find(([pattern]) => pattern.test(right))[1]);
    }
  });

  it("are known to be cut short, by any narrow column", async () => {
    for (const row of rows) {
      for (let width = 24; width < row.length; width++) {
        await expectCode(row.slice(0, width), "ERR_STORED_CUT_SHORT");
      }
    }
  });

  it("are known to be quoted or doubled", async () => {
    for (const row of rows) {
      await expectCode(`"${row}"`, "ERR_STORED_QUOTED");
      await expectCode(`b'${row}'`, "ERR_STORED_QUOTED");
      await expectCode(row.split("$").join("$$"), "ERR_STORED_DOLLARS_DOUBLED");
    }
  });

  it("are known to be eaten by a real shell", async function () {
    skipWithoutBash(this);
    for (const cost of ["05", "10", "12"]) {
      for (const salt of ["abcdefgh", "./cdefgh", "9bcdefgh", "abc/efgh"]) {
        const hash = `$2b$${cost}$${salt}${HASH_OF_A.slice(15)}`;
        const { stdout } = await succeed("sh", ["-c", `printf %s "${hash}"`]);
        await expectCode(stdout, "ERR_STORED_DOLLARS_EATEN");
      }
    }
  });

  it("are known to be eaten by Compose", async () => {
    await expectCode("$2b$10", "ERR_STORED_DOLLARS_EATEN");
    // It is as long as DES crypt, which never ends in C.
    await expectCode(`.${HASH_OF_A.slice(-12)}`, "ERR_STORED_DOLLARS_EATEN");
    await expectCode("$2b$10/fOZkaFqd3s9JC", "ERR_STORED_DOLLARS_EATEN");
  });

  it("are known to be a Promise that was saved without await", async () => {
    const pending = new Promise(() => {});
    for (const stored of [String(pending), JSON.stringify(pending), format(pending)]) {
      await expectCode(stored, "ERR_STORED_UNKNOWN");
      expect((await refusal(() => inspect(stored))).message).to.include("await");
    }
  });

  it("are known to be swapped, empty, or of another algorithm", async () => {
    for (const row of rows) {
      expect(await codeOf(policy.verify(row, PASSWORD))).to.equal("ERR_STORED_SWAPPED");
    }
    await expectCode(" ", "ERR_STORED_EMPTY");
    await expectCode("hello", "ERR_STORED_UNKNOWN");
    await expectCode(42, "ERR_ARGUMENT");
    await expectCode(HASH_OF_A.replace("04", "03"), "ERR_STORED_MALFORMED");
    await expectCode(ROWS.passlib2("a").replace("r=4", "r=04"), "ERR_STORED_MALFORMED");
    const others = {
      Argon2: "$argon2id$v=19$m=65536,t=3,p=4$c2FsdA$aGFzaA",
      PBKDF2: "pbkdf2_sha256$600000$salt$aGFzaA==",
      "SHA-crypt": "{CRYPT}$6$salt$hash",
      MD5: "0cc175b9c0f1b6a831c399e269772661",
    };
    for (const [name, stored] of Object.entries(others)) {
      await expectCode(stored, "ERR_STORED_OTHER_ALGORITHM");
      expect((await refusal(() => inspect(stored))).message).to.include(name);
    }
  });
});

describe("the parsers, fuzzed", () => {
  const known = (error) => expect(error).to.be.instanceOf(PasswordError);
  const pieces = ["$", "$$", "$2b$", "04$", "$seal1$", "$wrap1,", "md5", ",sp,", "k1$", "bcrypt"];
  const glued = fc.string({ unit: fc.constantFrom(...pieces, "$wp", "{CRYPT}", "-sha256$", "a") });
  const inputs = fc.oneof(
    { weight: 5, arbitrary: damaged(fc.constantFrom(...rows)) },
    { weight: 2, arbitrary: glued },
    fc.string({ unit: "binary" }),
    fc.uint8Array(),
  );
  /** What a row says, less the edits that cannot change its meaning. */
  const withoutBits = (bits, character) => ALPHABET[ALPHABET.indexOf(character) & ~bits];
  const essence = (text) =>
    text
      .replace(/^[\s\0]*(\{.+\}|bcrypt\$)?|[\s\0]+$/g, "")
      .replace(/2[abxy]([$,])/, "2b$1")
      .replace(/(?<=\$2b\$\d\d\$.{21}).(?=.{31}$)/, (last) => withoutBits(15, last))
      .replace(/(?<=\$2b\$\d\d\$.{52}).$/, (last) => withoutBits(3, last));

  it("give only a PasswordError or a right answer", () =>
    fc.assert(
      fc.asyncProperty(inputs, async (stored) => {
        const readers = [inspect, policy.needsRehash, policy.reseal];
        for (const read of readers) await (async () => read(stored))().catch(known);
        expect(await policy.verify("wrong", stored).catch(known)).not.to.equal(true);
        if ((await policy.verify(PASSWORD, stored).catch(known)) !== true) return;
        expect(essence(stored)).to.be.oneOf(rows.map(essence));
      }),
      { numRuns: 10 * fc.readConfigureGlobal().numRuns },
    ));

  it("give the same for legacy hashes", () => {
    // An edit may ask for millions of iterations. These limits admit every unedited sample.
    // scrypt is left out: it is slow, and has one pattern.
    const formats = [
      djangoPbkdf2({ maxIterations: 100_000 }),
      aspNetIdentity({ maxIterations: 100_000 }),
      phpass({ maxIterations: 8192 }),
      shaCrypt({ maxIterations: 5000 }),
      md5Crypt(),
      ldapDigest(),
    ];
    const reading = createPolicy({ cost: 4, maxCost: 6, peppers: [pepper("k1")], formats });
    const hashes = [...MADE.map(({ hash }) => hash), ...FROZEN_LEGACY];
    return fc.assert(
      fc.asyncProperty(damaged(fc.constantFrom(...hashes)), async (stored) => {
        expect(await reading.verify("wrong", stored).catch(known)).not.to.equal(true);
        await reading.strengthen(stored).catch(known);
      }),
      { numRuns: 3 * fc.readConfigureGlobal().numRuns },
    );
  });

  // Quadratic time at this size would take hours. A process of its own can be stopped.
  it("get through millions of characters", async () => {
    const heads = ["", "$2b$04$", "$seal1$k1$", "$seal1$k1$bcrypt$2b$04$", "$wrap1,", "b0", ","];
    heads.push("$strong1,04,", "pbkdf2_sha1$1$", "$6$", "$1$", "$P$", "{SSHA}", "AQAAAA", "a:");
    const names = await inFreshProcess(
      async (require, heads) => {
        const roomy = require("bcrypt-shoal/passwords").createPolicy({
          maxStoredLength: 1e7,
          formats: require("bcrypt-shoal/legacy").legacyFormats,
        });
        const texts = heads.flatMap((head) =>
          ["a", "$", " ", "1", "sh4", "a$"].map((unit) => `${head}${unit.repeat(1e6)}#`),
        );
        return Promise.all(texts.map((text) => roomy.verify("a", text).catch(({ name }) => name)));
      },
      { data: [...heads, "$bcrypt-sha256$2a,4$", "{", "bcrypt1", "$2b$04/"], timeout: 100_000 },
    );
    expect([...new Set(names)]).to.eql(["PasswordError"]);
  });
});
