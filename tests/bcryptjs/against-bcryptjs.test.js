// The contract: where bcryptjs answers, the same answer; where it refuses, the same message by the
// same route. differences.test.js has the inputs that are left out here.
import addon from "bcrypt";
import bcrypt from "bcrypt-shoal";
import bcryptjs from "bcryptjs";
import bcryptjs2 from "bcryptjs-2";
import { expect } from "chai";
import fc from "fast-check";
import { ALPHABET, base64Text, damaged, passwords, salts } from "../support/arbitraries.js";
import {
  WRONG,
  check,
  comparing,
  failuresOfCallbacks,
  many,
  observe,
  shapeOf,
} from "../support/differential.js";
import { HASH_OF_A, SALT } from "../support/known.js";

const { same, sameInEveryForm } = comparing(bcrypt, bcryptjs);

const hashes = fc.tuple(salts, base64Text(31)).map((parts) => parts.join(""));
const costIn = (text) => /^\$2[aby]?\$(.{0,2})/s.exec(text)?.[1] ?? "00";
const isQuick = (text) => !(costIn(text) > 6 && costIn(text) < 32);

describe("against bcryptjs 3.0.3", () => {
  for (const kernel of ["wasm", "js"]) {
    it(`makes the same hashes on the ${kernel} kernel`, () => {
      bcrypt.configure({ kernel });
      return check(passwords, salts, (...args) => sameInEveryForm("hash", args));
    });
  }

  it("accepts and refuses the same passwords", () =>
    check(passwords, passwords, salts, async (password, other, salt) => {
      const hash = bcryptjs.hashSync(password, salt);
      await sameInEveryForm("compare", [password, hash]);
      await same("compareSync", [password + other, hash]);
      await same("compare", [other, hash]);
    }));

  it("refuses a hash with any one character changed", async () => {
    for (let at = 7; at < 60; at++) {
      const other = ALPHABET[(ALPHABET.indexOf(HASH_OF_A[at]) + 1) % 64];
      const hash = HASH_OF_A.slice(0, at) + other + HASH_OF_A.slice(at + 1);
      expect([bcrypt.compareSync("a", hash), await bcrypt.compare("a", hash)]).to.eql([
        false,
        false,
      ]);
    }
  });

  it("compares damaged hashes alike", () =>
    many(damaged(fc.oneof(fc.constant(HASH_OF_A), hashes)).filter(isQuick), (hash) =>
      sameInEveryForm("compare", ["a", hash]),
    ));

  it("hashes with damaged salts alike", () =>
    many(damaged(fc.oneof(salts, hashes)).filter(isQuick), async (salt) => {
      fc.pre(!/^\d\d?$/.test(salt));
      const theirs = await observe(bcryptjs, "hashSync", ["a", salt]);
      if (theirs.result?.includes("$NaN$")) expect(() => bcrypt.hashSync("a", salt)).to.throw();
      else await sameInEveryForm("hash", ["a", salt]);
    }));

  it("reads hashes and passwords alike", () =>
    many(fc.oneof(hashes, damaged(hashes), passwords), async (text) => {
      for (const name of ["getRounds", "getSalt", "truncates"]) await same(name, [text]);
    }));

  it("encodes and decodes base64 alike", () => {
    const length = fc.integer({ min: -1, max: 30 });
    const bytes = fc.array(fc.integer({ min: -300, max: 300 }), { maxLength: 30, size: "max" });
    return many(bytes, damaged(base64Text(32)), length, async (values, text, count) => {
      await same("encodeBase64", [values, count]);
      await same("decodeBase64", [text, count]);
    });
  });

  it("treats wrongly typed arguments alike", async () => {
    for (const first of [...WRONG, 5, "a"]) {
      for (const second of [...WRONG, 4, "", "text", SALT, HASH_OF_A]) {
        await sameInEveryForm("hash", [first, second], shapeOf);
        await sameInEveryForm("compare", [first, second]);
      }
      for (const name of ["getRounds", "getSalt"]) await same(name, [first]);
    }
  });

  it("makes salts of the same shape from any rounds", async () => {
    for (const rounds of [...WRONG, -1, 0, 1, 3, 4, 12, 31, 32, Infinity, -Infinity, "", "ten"]) {
      await sameInEveryForm("genSalt", [rounds], shapeOf);
      await sameInEveryForm("genSalt", [rounds, 16], shapeOf);
    }
    await sameInEveryForm("genSalt", [], shapeOf);
  });

  it("treats what is not a callback alike", async () => {
    for (const callback of [...WRONG, 0, 1, "", "text"]) {
      await same("genSalt", [4, undefined, callback], shapeOf);
      if (callback?.constructor === Object) continue; // The other two take it as options.
      await same("hash", ["a", SALT, callback]);
      await same("compare", ["a", HASH_OF_A, callback]);
    }
  });

  it("leaves an async callback's failure an unhandled rejection", async () => {
    const seen = await Promise.all(["bcrypt-shoal", "bcryptjs"].map(failuresOfCallbacks));
    expect(seen).to.eql([Array(2).fill("unhandledRejection"), Array(2).fill("unhandledRejection")]);
  });

  it("has the same functions, of the same lengths", () => {
    const lengths = (library) => Object.keys(bcryptjs).map((name) => [name, library[name]?.length]);
    expect(lengths(bcrypt)).to.eql(lengths(bcryptjs));
  });
});

describe("against other libraries", () => {
  it("logs in against hashes that bcryptjs 2.4.3 stored", () =>
    check(passwords, async (password) => {
      fc.pre(!/\p{Surrogate}/u.test(password)); // 2.4.3 runs out of memory on some of these.
      expect(await bcrypt.compare(password, bcryptjs2.hashSync(password, 4))).to.equal(true);
    }));

  it("hashes bytes as the native addon does", () =>
    check(fc.uint8Array({ maxLength: 300, size: "max" }), async (bytes) => {
      const [salt, before] = [bcrypt.genSaltSync(4), bytes.slice()];
      const expected = addon.hashSync(Buffer.from(bytes), salt);
      expect(bcrypt.hashSync(bytes, salt)).to.equal(expected);
      expect(await bcrypt.compare(Buffer.from(bytes), expected)).to.equal(true);
      expect(bytes).to.eql(before);
    }));
});
