// The contract: the addon's results, its messages and its routes. differences.test.js has the
// inputs that are left out here.
import { deepStrictEqual } from "node:assert";
import crypto from "node:crypto";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import addon from "bcrypt";
import bcrypt from "bcrypt-shoal/node-bcrypt";
import { expect } from "chai";
import fc from "fast-check";
import { ALPHABET, addonBuffers, addonTexts, base64Text, damaged } from "../support/arbitraries.js";
import {
  CALLBACK,
  WRONG,
  check,
  comparing,
  failuresOfCallbacks,
  many,
  observe,
  shapeOf,
} from "../support/differential.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { refusal } from "../support/outcome.js";

const require = createRequire(import.meta.url);
const { same, sameInEveryForm } = comparing(bcrypt, addon);

const passwords = fc.oneof({ weight: 3, arbitrary: addonTexts }, addonBuffers);
const saltsOf = (...variants) =>
  fc
    .tuple(fc.constantFrom(...variants), fc.constantFrom("04", "05"), base64Text(22))
    .map(([variant, cost, salt]) => `$${variant}$${cost}$${salt}`);
const salts = saltsOf("2a", "2", "2b");
const anySalts = saltsOf("2a", "2", "2b", "2x", "2y", "1", "3a");
const hashes = anySalts.map((salt) => salt + HASH_OF_A.slice(SALT.length));
const hashesOfA = salts.map((salt) => addon.hashSync("a", salt));

/** Our new hashes are `$2b$` where the addon's key length wraps. */
const wraps = (password, salt) =>
  Buffer.byteLength(password) >= ({ $2a: 255, $2$: 256 }[salt.slice(0, 3)] ?? Infinity);

/** Damage can raise the cost to hours. */
const isQuick = (text) => !/^.{3,4}([1-3]\d|.[7-9]|[7-9].)\$/s.test(text);

/** The addon fills such a salt from uninitialised memory. */
const hasForeignSalt = (text) => !/^(?:.{2}\$|.{2}[^$].)..\$[./A-Za-z\d]{22}/s.test(text);

describe("against the addon 6.0.0", () => {
  for (const kernel of ["wasm", "js"]) {
    it(`makes the same hashes on the ${kernel} kernel`, () => {
      bcrypt.configure({ kernel });
      return check(passwords, salts, (...args) => {
        fc.pre(!wraps(...args));
        return sameInEveryForm("hash", args);
      });
    });
  }

  it("makes or verifies the same hash at every length up to 600 bytes, in each variant", () => {
    for (const variant of ["2", "2a", "2b"]) {
      const salt = SALT.replace("2b", variant);
      for (let length = 0; length <= 600; length++) {
        const password = ALPHABET.repeat(10).slice(0, length);
        const theirs = addon.hashSync(password, salt);
        if (wraps(password, salt)) expect(bcrypt.compareSync(password, theirs)).to.equal(true);
        else expect(bcrypt.hashSync(password, salt), `${length}`).to.equal(theirs);
      }
    }
  });

  it("makes the same hash with half an emoji, or a whole one, across the 72nd byte", async () => {
    for (let length = 67; length <= 73; length++) {
      for (const end of ["\ud83d", "\ude00", "\ude00\ud83d", "😀", "\ud7ff", "\ue000"]) {
        await same("hashSync", ["x".repeat(length) + end, SALT]);
      }
    }
  });

  it("accepts and refuses the same passwords", () =>
    check(passwords, passwords, salts, async (password, other, salt) => {
      const hash = addon.hashSync(password, salt);
      expect(await bcrypt.compare(password, hash)).to.equal(true);
      await sameInEveryForm("compare", [password, hash]);
      await same("compareSync", [password + other, hash]);
      await same("compareSync", [password.slice(0, -1), hash]);
      await same("compare", [other, hash]);
    }));

  it("refuses a hash with any one character changed", async () => {
    for (let at = 7; at < 60; at++) {
      const other = ALPHABET[(ALPHABET.indexOf(HASH_OF_A[at]) + 1) % 64];
      const hash = HASH_OF_A.slice(0, at) + other + HASH_OF_A.slice(at + 1);
      expect(bcrypt.compareSync("a", hash) || (await bcrypt.compare("a", hash))).to.equal(false);
    }
  });

  it("compares damaged hashes alike", () =>
    many(damaged(hashesOfA).filter(isQuick), (hash) => {
      fc.pre(!hash.startsWith("$2y$"));
      return sameInEveryForm("compare", ["a", hash]);
    }));

  it("reads a hash up to a NUL, and no other ending", async () => {
    for (const end of ["\0", "\0\0\0\0", "\0x", " ", "\n", "x", "x\0"]) {
      await sameInEveryForm("compare", ["a", HASH_OF_A + end]);
    }
    for (const hash of ["", "\0", `\0${HASH_OF_A}`, SALT, `${SALT}\0`]) {
      await sameInEveryForm("compare", ["a", hash]);
    }
  });

  it("hashes with damaged salts alike", () =>
    many(damaged(fc.oneof(anySalts, hashes)).filter(isQuick), (salt) =>
      sameInEveryForm("hash", ["a", salt], hasForeignSalt(salt) ? lengthsOf : undefined),
    ));

  it("reads the same rounds", () =>
    many(fc.oneof(hashes, damaged(hashes), addonTexts), (text) => {
      fc.pre(!/^.{3,4}[-+]?\d{16}/s.test(text)); // Such a number overflows in C.
      return same("getRounds", [text]);
    }));

  it("treats wrongly typed arguments alike", async () => {
    const bytes = Buffer.from(HASH_OF_A);
    for (const first of [...WRONG, 5, "", "a", bytes, new Uint16Array(1), new ArrayBuffer(1)]) {
      for (const second of [...WRONG, 4, "4", "", "text", SALT, HASH_OF_A, bytes]) {
        await sameInEveryForm("hash", [first, second], shapeOf);
        await sameInEveryForm("compare", [first, second]);
      }
      await same("getRounds", [first]);
    }
  });

  it("makes salts of the same shape from any rounds and version", async () => {
    const numbers = [-252, -1, -0.5, 0, 0.5, 3, 4.5, 31, 32, 256, 266, 2 ** 32 + 5, 1e30, Infinity];
    for (const rounds of [...WRONG, ...numbers, 0n, "", "10"]) {
      for (const minor of [undefined, null, "", 0, "a", "b", "y", "ab", 16, {}]) {
        await sameInEveryForm("genSalt", [rounds, minor], shapeOf);
      }
      await sameInEveryForm("genSalt", [rounds], shapeOf);
    }
    await sameInEveryForm("genSalt", [], shapeOf);
    await check(fc.oneof(fc.double(), fc.integer()), (rounds) =>
      same("genSaltSync", [rounds], shapeOf),
    );
  });

  it("treats what is not a callback alike", async () => {
    for (const callback of [...WRONG, 0, 1, "", "text"]) {
      for (const password of ["a", null]) {
        await same("hash", [password, SALT, callback]);
        await same("compare", [password, HASH_OF_A, callback]);
      }
    }
  });

  it("takes the first function for the callback", async () => {
    const never = () => expect.fail("a later function was called");
    const PLACES = [[CALLBACK], [CALLBACK, "a"], [CALLBACK, never], [4, CALLBACK, never]];
    for (const args of [...PLACES, ["a", CALLBACK], [null, CALLBACK, 5]]) {
      for (const name of ["genSalt", "hash", "compare"]) await same(name, args, shapeOf);
    }
    for (const name of ["genSaltSync", "hashSync", "compareSync", "getRounds"]) {
      await same(name, [never, never]);
    }
  });

  it("gives a callback an error alone", async () => {
    for (const library of [bcrypt, addon]) {
      for (const args of [
        ["a", "bad"],
        [null, 4],
      ]) {
        const got = await new Promise((resolve) => library.hash(...args, (...all) => resolve(all)));
        expect(got.map((value) => value.constructor)).to.eql([Error]);
      }
    }
  });

  it("leaves an async callback's failure an unhandled rejection", async () => {
    const seen = await Promise.all(["bcrypt-shoal/node-bcrypt", "bcrypt"].map(failuresOfCallbacks));
    expect(seen).to.eql([Array(2).fill("unhandledRejection"), Array(2).fill("unhandledRejection")]);
  });

  it("has the same functions, of the same lengths, and two more", () => {
    const lengths = (library) => Object.keys(addon).map((name) => [name, library[name].length]);
    expect(lengths(bcrypt)).to.eql(lengths(addon));
    expect(Object.keys(bcrypt)).to.have.members([...Object.keys(addon), "configure", "status"]);
  });
});

/** Hides all of a hash but its length. */
function lengthsOf(seen) {
  return JSON.stringify(seen).replace(/\$2[ab]?\$\d\d\$[./\w]+/, (hash) => hash.length);
}

for (const path of ["bcrypt", "bcrypt-shoal/node-bcrypt"]) {
  describe(`the module ${path}`, () => {
    const library = require(path);
    const promises = require(`${path}/promises`);
    const original = { ...library };
    afterEach(() => {
      Object.assign(library, original);
      promises.use(Promise);
    });

    it("fails with errors that equal plain ones", async () => {
      const expected = new Error("data and salt arguments required");
      deepStrictEqual(await refusal(library.hash(undefined, 4)), expected);
    });

    it("is one object for import and require", async () => {
      expect((await import(path)).default).to.equal(library);
    });

    it("makes salts with its exported functions, so stubs are seen", async () => {
      const calls = [];
      library.genSalt = (rounds, done) => (calls.push(rounds), done(undefined, SALT));
      library.genSaltSync = (...args) => (calls.push(...args), SALT);
      const { hash, hashSync } = library;
      const pending = hash("a", 5);
      expect(calls).to.eql([5]);
      expect([await pending, hashSync("a", 6), await hash("a", SALT)]).to.eql(
        Array(3).fill(HASH_OF_A),
      );
      expect(calls).to.eql([5, 6]);
    });

    describe("takes its salts from a stub of crypto.randomBytes", () => {
      const { randomBytes } = crypto;
      afterEach(() => (crypto.randomBytes = randomBytes));
      const everyForm = () => [
        () => library.genSaltSync(4),
        () => library.genSalt(4),
        () => promisify(library.genSalt)(4, "b"),
        () => library.hashSync("a", 4).slice(0, 29),
        async () => (await library.hash("a", 4)).slice(0, 29),
      ];

      it("with a callback in the async forms", async () => {
        const calls = [];
        crypto.randomBytes = (length, done) => {
          calls.push([length, typeof done]);
          return done ? done(null, Buffer.alloc(length)) : Buffer.alloc(length);
        };
        for (const form of everyForm()) expect(await form()).to.equal(`$2b$04$${".".repeat(22)}`);
        const kinds = ["undefined", "function", "function", "undefined", "function"];
        expect(calls).to.eql(kinds.map((kind) => [16, kind]));
      });

      it("and passes its error on", async () => {
        const error = new Error("no entropy");
        crypto.randomBytes = (_, done) => {
          if (!done) throw error;
          done(error);
        };
        // The addon's async `hash` puts an error of its own in its place.
        for (const form of everyForm().slice(0, -1)) expect(await refusal(form)).to.equal(error);
      });

      it("and makes no salt of too few bytes", () => {
        crypto.randomBytes = () => Buffer.alloc(5);
        expect(() => library.genSaltSync(4)).to.throw("Third argument must be a 16 byte Buffer");
      });
    });

    it("returns the kind of Promise that `use` was given", async () => {
      class Own extends Promise {}
      promises.use(Own);
      const made = [
        library.genSalt(4),
        library.hash("a", SALT),
        library.compare("a", ""),
        library.hash(),
        library.compare("a", HASH_OF_A, "no function"),
      ];
      await Promise.allSettled(made);
      for (const promise of made) expect(promise).to.be.instanceOf(Own);
    });

    it("turns any function with a callback into a Promise", async () => {
      const context = { name: "context" };
      function echo(value, done) {
        done(value.error, [this, value]);
      }
      const outcomeOf = (...args) => observe(promises, "promise", args);
      expect(await outcomeOf(echo, context, { 0: 1, length: 1 })).to.eql({
        resolved: [context, 1],
      });
      expect(await outcomeOf(echo, null, [{ error: new Error("x") }])).to.eql({ rejected: "x" });
      expect(await outcomeOf(5, null, [])).to.eql({ rejected: "fn must be a function" });
      expect(await observe(promises, "reject", [new Error("x")])).to.eql({ rejected: "x" });
    });
  });
}
