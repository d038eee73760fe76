// docs/differences.md, row by row.
import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import { inspect, promisify } from "node:util";
import { runInNewContext } from "node:vm";
import bcrypt, * as named from "bcrypt-shoal";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { HASH_OF_A, SALT, saltAt } from "../support/known.js";
import { codeOf, refusal } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";

const require = createRequire(import.meta.url);

describe("the surface", () => {
  it("is the same through import, default import and require", () => {
    const names = Object.keys(bcrypt).sort();
    expect(names).to.have.length(14);
    expect(Object.keys(named).filter((name) => name !== "default")).to.eql(names);
    expect(Object.keys(require("bcrypt-shoal")).sort()).to.eql(names);
  });

  it("gives require a plain object that is its own hidden default", () => {
    const required = require("bcrypt-shoal");
    expect(required.default).to.equal(required);
    expect(required.__esModule).to.equal(true);
    expect(Object.getOwnPropertyDescriptor(required, "hash")).to.include({ writable: true });
  });

  it("works detached and under promisify", async () => {
    expect(await promisify(named.hash)("a", SALT)).to.equal(HASH_OF_A);
    expect(await promisify(named.compare)("a", HASH_OF_A)).to.equal(true);
    expect(await promisify(named.genSalt)()).to.match(/^\$2b\$10\$.{22}$/);
  });
});

describe("deliberate differences from bcryptjs", () => {
  it("quotes nothing of a password that stands where the salt belongs", async () => {
    const MESSAGES = { hunter2: "Invalid salt version", $2hunter: "Invalid salt revision" };
    for (const [password, message] of Object.entries(MESSAGES)) {
      const calls = [
        () => bcrypt.hashSync(SALT, password),
        () => bcrypt.hash(SALT, password),
        () => bcrypt.compare(HASH_OF_A, password.padEnd(60, "!")),
      ];
      for (const call of calls) expect((await refusal(call)).message).to.equal(message);
      expect(() => bcryptjs.hashSync(SALT, password)).to.throw(`${message}: hu`);
    }
  });

  it("hashes bytes, also those of another realm, as they were at the call", async () => {
    expect(bcrypt.hashSync(runInNewContext("Uint8Array.of(97)"), SALT)).to.equal(HASH_OF_A);
    const reused = Buffer.from("a");
    const pending = bcrypt.hash(reused, SALT);
    reused.fill(0);
    expect(await pending).to.equal(HASH_OF_A);
    expect(await codeOf(bcrypt.hash(Uint16Array.of(97), SALT))).to.equal("ERR_BCRYPT_ARGUMENT");
  });

  it("does not take bytes that were moved to another thread for an empty password", () => {
    const moved = Uint8Array.of(97);
    structuredClone(moved, { transfer: [moved.buffer] });
    expect(() => bcrypt.hashSync(moved, SALT)).to.throw(/detached/);
  });

  it("makes salts of the version asked for", async () => {
    for (const minor of "aby") {
      const salts = [
        bcrypt.genSaltSync(5, minor),
        await bcrypt.genSalt(5, minor),
        await promisify(bcrypt.genSalt)(5, minor),
      ];
      for (const salt of salts) expect(salt.slice(0, 7)).to.equal(`$2${minor}$05$`);
    }
  });

  it("reads rounds given as digits", async () => {
    const made = [
      bcrypt.genSaltSync("12"),
      await bcrypt.genSalt("10"),
      bcrypt.hashSync("a", "5"),
      await bcrypt.hash("a", "04"),
    ];
    expect(made.map(bcrypt.getRounds)).to.eql([12, 10, 5, 4]);
    expect(await codeOf(bcrypt.hash("a", "100"))).to.equal("ERR_BCRYPT_SALT");
  });

  it("refuses a cost that is no whole number", async () => {
    expect(await codeOf(() => bcrypt.genSaltSync(4.5))).to.equal("ERR_BCRYPT_ROUNDS");
    expect(await codeOf(bcrypt.hash("a", 4.5))).to.equal("ERR_BCRYPT_ROUNDS");
    expect(await codeOf(bcrypt.hash("a", saltAt("xx")))).to.equal("ERR_BCRYPT_ROUNDS");
  });

  it("hints at a cause, and never repeats a password", async () => {
    const secret = "hunter2-hunter2";
    const cases = [
      [() => bcrypt.compareSync(secret, Promise.resolve(HASH_OF_A)), /hash is a Promise/],
      [() => bcrypt.compare(secret, Buffer.from(HASH_OF_A)), /hash is of type Buffer. Convert/],
      [
        () => bcrypt.compare(Buffer.from(secret), new (class Binary {})()),
        /hash is of type Binary/,
      ],
      [() => bcrypt.getRounds(new Uint8Array(60)), /hash is of type Uint8Array/],
      [() => bcrypt.hash({ constructor: { name: secret } }, 4), /password is of type Object/],
      [() => bcrypt.hash(undefined, 4), /password is undefined/],
      [() => bcrypt.hash(1234, 4), /password is a number/],
      [() => bcrypt.hash(SALT, secret), /password comes first/],
    ];
    for (const [attempt, hint] of cases) {
      const error = await refusal(attempt);
      expect(error.hint).to.match(hint);
      expect(inspect(error, { showHidden: true })).not.to.include(secret.slice(0, 3));
    }
  });

  it("gives errors that equal bcryptjs's in a test, and whose code can be replaced", async () => {
    const [ours, theirs] = await Promise.all(
      [bcrypt, bcryptjs].map((library) => refusal(library.hash(undefined, 4))),
    );
    deepStrictEqual(ours, theirs);
    expect([ours.code, typeof ours.hint]).to.eql(["ERR_BCRYPT_ARGUMENT", "string"]);
    ours.code = 400;
    expect(ours.code).to.equal(400);
  });

  it("reads only the first 72 bytes of a huge password", async () => {
    const { hashes, reads, allocated } = await inFreshProcess(
      async (require, salt) => {
        const bcrypt = require("bcrypt-shoal");
        const text = "é".repeat(1_000_000);
        const passwords = [text, Buffer.from(text)];
        bcrypt.hashSync("", salt); // Loads the kernel before the counting starts.

        let [reads, allocated] = [0, 0];
        for (const name of ["codePointAt", "charCodeAt"]) {
          const read = String.prototype[name];
          String.prototype[name] = function (at) {
            if (this.length === text.length) reads++;
            return read.call(this, at);
          };
        }
        globalThis.Uint8Array = new Proxy(Uint8Array, {
          construct(Type, args) {
            const made = new Type(...args);
            allocated += made.length;
            return made;
          },
        });
        const hashes = [];
        for (const password of passwords) {
          hashes.push(bcrypt.hashSync(password, salt), await bcrypt.hash(password, salt));
          hashes.push(bcrypt.truncates(password));
        }
        return { hashes, reads, allocated };
      },
      { data: SALT },
    );
    const expected = bcryptjs.hashSync("é".repeat(36), SALT);
    expect(hashes).to.eql([expected, expected, true, expected, expected, true]);
    expect(reads).to.equal(2 * 36);
    expect(allocated).to.be.within(4 * 72, 10_000);
  });

  it("finishes under fake timers that were installed before the import", async () => {
    const answers = await inFreshProcess(async (require) => {
      require("node:test").mock.timers.enable();
      const bcrypt = require("bcrypt-shoal");
      const hash = await bcrypt.hash("a", 8);
      return Promise.all([bcrypt.compare("a", hash), bcrypt.compare("b", hash)]);
    });
    expect(answers).to.eql([true, false]);
  });

  it("calls a throwing callback once, leaves it uncaught, and lets other hashes go on", async () => {
    const seen = await inFreshProcess(async (require) => {
      const bcrypt = require("bcrypt-shoal");
      const log = [];
      process.on("uncaughtException", ({ message }, origin) => log.push(`${origin} ${message}`));
      const fail = (name) => () => {
        throw new Error(name);
      };
      bcrypt.genSalt(4, fail("genSalt"));
      bcrypt.hash("a", 4, fail("hash"));
      log.push(await bcrypt.compare("a", await bcrypt.hash("a", 8)));
      await new Promise((resolve) => process.once("beforeExit", resolve));
      return log.sort();
    });
    expect(seen).to.eql([true, "uncaughtException genSalt", "uncaughtException hash"]);
  });
});

describe("randomness", () => {
  /** The portable build, in a realm that has only what it is given. */
  function load(globals = {}) {
    const source = require("node:fs").readFileSync(require.resolve("bcrypt-shoal/umd/index.js"));
    return runInNewContext(`Math.random = undefined; ${source}\nbcrypt`, globals);
  }

  it("gives a new salt each time", () => {
    expect(new Set(Array.from({ length: 1000 }, () => bcrypt.genSaltSync())).size).to.equal(1000);
  });

  it("takes Web Crypto, then Node's crypto, then the fallback", () => {
    const filled = (byte) => (length) => new Uint8Array(length).fill(byte);
    const crypto = { getRandomValues: (bytes) => bytes.fill(1) };
    const process = { getBuiltinModule: () => ({ randomBytes: filled(2) }) };
    const firstBytes = [{ crypto, process }, { process }, {}].map((globals) => {
      const library = load(globals);
      library.setRandomFallback(filled(3));
      return bcrypt.decodeBase64(library.genSaltSync().slice(7), 1)[0];
    });
    expect(firstBytes).to.eql([1, 2, 3]);
  });

  it("names the real cause when there is none", async () => {
    const error = await refusal(load().hash("a", 4));
    expect(error.code).to.equal("ERR_BCRYPT_RANDOM");
    expect(error.message).to.include("setRandomFallback");
  });

  it("refuses a fallback that gives zeros, or too little", async () => {
    const library = load();
    for (const fallback of [(length) => Array(length).fill(0), () => [1], () => {}, "random"]) {
      library.setRandomFallback(fallback);
      expect(await codeOf(library.genSaltSync)).to.equal("ERR_BCRYPT_RANDOM");
    }
  });
});
