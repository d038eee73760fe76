// Where we depart from the addon on purpose. docs/differences.md lists these.
import { runInNewContext } from "node:vm";
import addon from "bcrypt";
import main from "bcrypt-shoal";
import bcrypt from "bcrypt-shoal/node-bcrypt";
import { expect } from "chai";
import { HASH_OF_A, SALT, hashAt } from "../support/known.js";
import { codeOf, refusal, times } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";
import { describeVectors } from "../support/vectors.js";

describe("our API for the addon, unlike the addon,", () => {
  it("verifies $2y$, whose length never wraps", async () => {
    for (const password of ["a", "half \ud83d", "0123456789".repeat(26)]) {
      const hash = addon.hashSync(password, 4).replace("2b", "2y");
      const answers = [bcrypt.compareSync(password, hash), await bcrypt.compare(password, hash)];
      expect([...answers, bcrypt.compareSync("b", hash)]).to.eql([true, true, false]);
    }
  });

  it("writes $2b$ where the key's length would wrap, and still verifies the addon's", async () => {
    const texts = [256, 300, 326, 400, 511, 582].map((bytes) => "ab".repeat(300).slice(0, bytes));
    const CASES = {
      "2a": [...texts, "x".repeat(255), "€".repeat(85), Buffer.alloc(255, "ab")],
      2: texts,
    };
    for (const [variant, passwords] of Object.entries(CASES)) {
      const salt = SALT.replace("2b", variant);
      for (const password of passwords) {
        const expected = addon.hashSync(password, SALT);
        expect(bcrypt.hashSync(password, salt)).to.equal(expected);
        expect(await bcrypt.hash(password, salt)).to.equal(expected);
        expect(await bcrypt.compare(password, addon.hashSync(password, salt))).to.equal(true);
      }
    }
  });

  it("takes a Uint8Array of any realm, and leaves it as it was", async () => {
    for (const bytes of [Uint8Array.of(97), runInNewContext("Uint8Array.of(97)")]) {
      expect(bcrypt.hashSync(bytes, SALT)).to.equal(HASH_OF_A);
      expect(await bcrypt.compare(bytes, HASH_OF_A)).to.equal(true);
      expect([...bytes]).to.eql([97]);
    }
  });

  it("fills a salt with zeros from its first foreign character on", async () => {
    const salt = "$2b$04$abcd+fghijklmnopqrstuu";
    const expected = addon.hashSync("a", "$2b$04$abcd..................");
    expect([bcrypt.hashSync("a", salt), await bcrypt.hash("a", salt)]).to.eql([expected, expected]);
  });

  it("warns once of such a salt, and once of rounds out of range", async () => {
    const warnings = await inFreshProcess(async (require) => {
      const bcrypt = require("bcrypt-shoal/node-bcrypt");
      const heard = [];
      process.on("warning", ({ message }) => heard.push(message));
      for (const rounds of [0, 4, 31])
        bcrypt.hashSync("a", bcrypt.genSaltSync(rounds).replace(/\d\d/, "04"));
      heard.push("none so far");
      for (const rounds of [-1, 5000]) bcrypt.genSaltSync(rounds);
      for (const odd of "+-") bcrypt.hashSync("a", `$2b$04$${odd.repeat(22)}`);
      return heard;
    });
    expect(warnings.join("\n")).to.match(/^none so far\n.*above 31.*\n.*genSalt\.$/);
  });

  it("rejects for a genSalt callback that is no function, where the addon crashes", async () => {
    expect(await codeOf(bcrypt.genSalt(4, "b", 5))).to.equal("ERR_BCRYPT_CALLBACK");
  });

  it("passes on the error of a stubbed genSalt", async () => {
    const [{ genSalt }, error] = [bcrypt, new Error("stubbed")];
    bcrypt.genSalt = (_, done) => done(error);
    const pending = bcrypt.hash("a", 4);
    bcrypt.genSalt = genSalt;
    expect(await refusal(pending)).to.equal(error);
  });

  const SECRET = "hunter2";
  const ERRORS = [
    [() => bcrypt.hash(undefined, 4), "ERR_BCRYPT_ARGUMENT", /password is undefined/],
    [() => bcrypt.hashSync(1234, 4), "ERR_BCRYPT_ARGUMENT", /password is a number/],
    [() => bcrypt.hash(SECRET, bcrypt.genSalt(4)), "ERR_BCRYPT_ARGUMENT", /await/],
    [() => bcrypt.compare(SECRET, Buffer.from(HASH_OF_A)), "ERR_BCRYPT_ARGUMENT", /Buffer/],
    [() => bcrypt.hash(SECRET, "10"), "ERR_BCRYPT_SALT", /rounds are text/],
    [() => bcrypt.genSalt("10"), "ERR_BCRYPT_ARGUMENT", /rounds are text/],
    [() => bcrypt.hashSync(SALT, SECRET), "ERR_BCRYPT_SALT", /second argument/],
    [() => bcrypt.getRounds(null), "ERR_BCRYPT_ARGUMENT", /hash is null/],
  ];
  it("gives errors a code and a hint, and no password", async () => {
    for (const [attempt, code, hint] of ERRORS) {
      const error = await refusal(attempt);
      expect(error.code, `${attempt}`).to.equal(code);
      expect(error.hint, `${attempt}`).to.match(hint);
      expect(error.stack + error.hint).not.to.include(SECRET.slice(0, 4));
    }
  });
});

describe("the addon's API and the main entry", () => {
  it("share limits", async () => {
    main.configure({ maxCost: 4, maxPending: 2 });
    expect(await codeOf(bcrypt.hash("a", 5))).to.equal("ERR_BCRYPT_MAX_COST");
    expect(await codeOf(() => bcrypt.compareSync("a", hashAt(31)))).to.equal("ERR_BCRYPT_MAX_COST");
    const calls = [main.compare("a", HASH_OF_A), ...times(2, () => bcrypt.compare("a", HASH_OF_A))];
    const answers = await Promise.all(calls.map((call) => call.catch(({ code }) => code)));
    expect(answers).to.eql([true, true, "ERR_BCRYPT_MAX_PENDING"]);
  });

  it("share the truncation setting", async () => {
    const long = "x".repeat(73);
    const stored = addon.hashSync(long, 4);
    bcrypt.configure({ truncation: "reject" });
    for (const hash of [bcrypt.hash, bcrypt.hashSync, main.hash]) {
      expect(await codeOf(() => hash(long, 4))).to.equal("ERR_BCRYPT_TRUNCATION");
    }
    expect(await bcrypt.compare(long, stored)).to.equal(true);
    main.configure({ truncation: "reject-all" });
    for (const compare of [bcrypt.compare, bcrypt.compareSync]) {
      expect(await codeOf(() => compare(long, stored))).to.equal("ERR_BCRYPT_TRUNCATION");
    }
  });

  it("count work together, and a decoy with a garbage digest is work", async () => {
    const before = main.status().completed;
    expect(await bcrypt.compare("a", `${SALT}no digest`)).to.equal(false);
    expect(await bcrypt.compare("a", "no hash")).to.equal(false);
    expect(main.status().completed - before).to.equal(1);
  });
});

describeVectors("the addon's API, on other projects' vectors,", (vectors) => {
  it("agrees with the addon", async () => {
    const readable = vectors.filter(({ hash }) => /^\$2[ab]?\$0[4-8]\$/.test(hash));
    expect(readable.length).to.be.above(100);
    const checks = readable.map(async ({ bytes, hash, label }) => {
      const answers = await Promise.all([bcrypt, addon].map(({ compare }) => compare(bytes, hash)));
      expect(answers[0], label).to.equal(answers[1]);
    });
    await Promise.all(checks);
  });
});
