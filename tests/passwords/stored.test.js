import { PasswordError, createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { damaged } from "../support/arbitraries.js";
import { HASH_OF_A } from "../support/known.js";
import { codeOf, refusal } from "../support/outcome.js";
import { inFreshProcess, succeed } from "../support/process.js";
import { ROWS, pepper } from "../support/rows.js";
import { FROZEN as rows } from "./frozen.js";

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

  it("are known to be eaten by a real shell, or by Compose", async () => {
    for (const cost of ["05", "10", "12"]) {
      for (const salt of ["abcdefgh", "./cdefgh", "9bcdefgh", "abc/efgh"]) {
        const hash = `$2b$${cost}$${salt}${HASH_OF_A.slice(15)}`;
        const { stdout } = await succeed("sh", ["-c", `printf %s "${hash}"`]);
        await expectCode(stdout, "ERR_STORED_DOLLARS_EATEN");
      }
    }
    await expectCode("$2b$10", "ERR_STORED_DOLLARS_EATEN");
    await expectCode("$2b$10/fOZkaFqd3s9JC", "ERR_STORED_DOLLARS_EATEN");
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
  const essence = (text) =>
    text.replace(/^[\s\0]*(\{.+\}|bcrypt\$)?|[\s\0]+$/g, "").replace(/2[abxy]([$,])/, "2b$1");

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

  // Quadratic time at this size would take hours. A process of its own can be stopped.
  it("get through millions of characters", async () => {
    const heads = ["", "$2b$04$", "$seal1$k1$", "$seal1$k1$bcrypt$2b$04$", "$wrap1,", "b0", ","];
    const names = await inFreshProcess(
      async (require, heads) => {
        const roomy = require("bcrypt-shoal/passwords").createPolicy({ maxStoredLength: 1e7 });
        const texts = heads.flatMap((head) =>
          ["a", "$", " ", "1", "sh4", "a$"].map((unit) => `${head}${unit.repeat(1e6)}!`),
        );
        return Promise.all(texts.map((text) => roomy.verify("a", text).catch(({ name }) => name)));
      },
      { data: [...heads, "$bcrypt-sha256$2a,4$", "{", "bcrypt1", "$2b$04/"], timeout: 100_000 },
    );
    expect([...new Set(names)]).to.eql(["PasswordError"]);
  });
});
