// What a policy and its readers leave in the platform's crypto, and what they say where it fails.
import crypto from "node:crypto";
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { refusal } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";
import { digest, pepper } from "../support/rows.js";

const policy = createPolicy({ cost: 4, formats: legacyFormats });
const { subtle } = crypto.webcrypto;
const fail = () => expect.fail("not here");

/** Runs `use` with a method replaced by what `replace` makes of the real one. */
async function withReplaced(object, name, replace, use) {
  const real = object[name];
  object[name] = replace(real.bind(object));
  try {
    return await use();
  } finally {
    object[name] = real;
  }
}

const without = (object, name, use) => withReplaced(object, name, () => fail, use);

describe("the platform's crypto", () => {
  it("keeps no unsalted digest of the password after SHA-crypt", async () => {
    const stored = await LEGACY_ROWS.shaCrypt("ab");
    const unsalted = digest("sha256", "abab");
    const found = [];
    const watching = (createHash) => (name) => {
      const hash = createHash(name);
      const finish = hash.digest.bind(hash);
      hash.digest = () => {
        const result = finish();
        if (result.equals(unsalted)) found.push(result);
        return result;
      };
      return hash;
    };
    await withReplaced(crypto, "createHash", watching, () => policy.verify("ab", stored));
    expect(found).to.eql([Buffer.alloc(32)]);
  });

  it("keeps no password that went to Web Crypto in place of Node's", async () => {
    const stored = LEGACY_ROWS.ssha("a");
    const inputs = [];
    const watching = (real) => (name, input) => (inputs.push(input), real(name, input));
    const verify = () => without(crypto, "createHash", () => policy.verify("a", stored));
    expect(await withReplaced(subtle, "digest", watching, verify)).to.equal(true);
    expect(inputs).to.eql([new Uint8Array("asaltsalt".length)]);
  });

  it("gets a pepper once, as a key that cannot be read back", async () => {
    const sealing = createPolicy({ cost: 4, peppers: [pepper("k")] });
    const keys = [];
    const watching =
      (real) =>
      (...args) =>
        real(...args).then((key) => (keys.push(key), key));
    await withReplaced(subtle, "importKey", watching, async () =>
      sealing.verify("a", await sealing.hash("a")),
    );
    expect(keys.map(({ extractable }) => extractable)).to.eql([false]);
  });

  it("is Node's where there is no global Web Crypto, and is named where there is neither", async () => {
    const answers = await inFreshProcess(async (require) => {
      const { makeSalt } = require("bcrypt-shoal/raw");
      const attempt = () =>
        makeSalt({ from: "a" }).then(
          ({ length }) => length,
          ({ code, message }) => `${code}: ${message}`,
        );
      Object.defineProperty(globalThis, "crypto", { value: undefined });
      const withNodes = await attempt();
      Object.defineProperty(require("node:crypto").webcrypto, "subtle", { value: undefined });
      return [withNodes, await attempt()];
    });
    expect(answers.join()).to.match(/^29,ERR_UNSUPPORTED: This runtime has no Web Crypto/);
  });

  it("is named where it lacks something", async () => {
    const [apr1, scrypt] = [await LEGACY_ROWS.md5Crypt("a"), LEGACY_ROWS.betterAuth("a")];
    const django = LEGACY_ROWS.django("a");
    const hashWithoutWebCrypto = () =>
      without(crypto.webcrypto, "getRandomValues", () => policy.hash("a"));
    const CASES = [
      [crypto, "createHash", () => policy.verify("a", apr1), "no MD5"],
      [crypto, "scrypt", () => policy.verify("a", scrypt), "no scrypt"],
      [subtle, "deriveBits", () => policy.verify("a", django), "refuses PBKDF2 with 2 iterations"],
      [crypto, "randomBytes", hashWithoutWebCrypto, "setRandomFallback"],
    ];
    for (const [object, name, use, cause] of CASES) {
      const { code, message } = await refusal(without(object, name, use));
      expect([code, message.includes(cause)], message).to.eql(["ERR_UNSUPPORTED", true]);
    }
  });
});
