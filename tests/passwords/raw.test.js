import addon from "bcrypt";
import bcrypt from "bcrypt-shoal";
import { cryptRaw, makeSalt } from "bcrypt-shoal/raw";
import { expect } from "chai";
import fc from "fast-check";
import { codeOf } from "../support/outcome.js";
import { digest } from "../support/rows.js";

const salts = fc.uint8Array({ minLength: 16, maxLength: 16 });
const SALT = new Uint8Array(16);

describe("cryptRaw", () => {
  it("gives the addon's digest once the caller adds the NUL", () =>
    fc.assert(
      fc.property(salts, fc.uint8Array({ maxLength: 71, size: "max" }), (salt, password) => {
        const raw = cryptRaw(4, salt, Uint8Array.of(...password, 0));
        const hash = addon.hashSync(
          Buffer.from(password),
          `$2b$04$${bcrypt.encodeBase64(salt, 16)}`,
        );
        expect(raw).to.have.length(24);
        expect(bcrypt.encodeBase64(raw, 23)).to.equal(hash.slice(29));
      }),
    ));

  it("takes the key as given", () => {
    const of = (text) => cryptRaw(4, SALT, Buffer.from(text));
    expect(of("ab")).to.eql(of("abab"));
    expect(of("ab")).not.to.eql(of("ab\0"));
  });

  it("refuses bad arguments, and honours maxCost", async () => {
    const key = new Uint8Array(1);
    const bad = [
      [3, SALT, key],
      [4, SALT.slice(1), key],
      [4, SALT, "a"],
      [4, SALT, new Uint8Array(73)],
    ];
    for (const args of bad) expect(await codeOf(() => cryptRaw(...args))).to.equal("ERR_ARGUMENT");
    bcrypt.configure({ maxCost: 4 });
    expect(await codeOf(() => cryptRaw(5, SALT, key))).to.equal("ERR_MAX_COST");
  });
});

describe("makeSalt", () => {
  it("takes 16 bytes, or the start of a text's SHA-512", async () => {
    const bytes = digest("sha512", "índex").subarray(0, 16);
    const expected = `$2y$05$${bcrypt.encodeBase64(bytes, 16)}`;
    for (const from of [bytes, "índex"]) {
      expect(await makeSalt({ cost: 5, variant: "2y", from })).to.equal(expected);
    }
    expect(bcrypt.getSalt(await bcrypt.hash("a", expected))).to.equal(expected);
  });

  it("gives the hash that bcrypt-deterministic 0.0.4 gave", async () => {
    const hash = await bcrypt.hash("data", await makeSalt({ cost: 4, from: "índex" }));
    expect(hash).to.equal("$2b$04$GE7SUCnByRxv0BcBAHk2leeefM8LDBqc8NR3XNdHO7yRs8LL4uJla");
  });

  it("refuses a missing or wrong source", async () => {
    for (const options of [
      undefined,
      {},
      { from: "" },
      { from: SALT.slice(1) },
      { from: "a", cost: 3 },
    ]) {
      expect(await codeOf(makeSalt(options))).to.equal("ERR_OPTIONS");
    }
  });
});
