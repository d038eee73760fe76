import { createRequire } from "node:module";
import { inspect as show } from "node:util";
import bcrypt from "bcrypt-shoal";
import { legacyFormats, phpass } from "bcrypt-shoal/legacy";
import { PasswordError, createPolicy, inspect } from "bcrypt-shoal/passwords";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import fc from "fast-check";
import { passwords } from "../support/arbitraries.js";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { codeOf, refusal, times, until } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const policy = createPolicy({ cost: 4 });
const prehashing = createPolicy({ cost: 4, long: "prehash" });

describe("createPolicy", () => {
  it("hashes at cost 12 as 2b, unless told otherwise", async () => {
    expect(await createPolicy().hash("a")).to.match(/^\$2b\$12\$.{53}$/);
    for (const variant of ["2a", "2y"]) {
      const stored = await createPolicy({ cost: 5, variant }).hash("a");
      expect(inspect(stored)).to.eql({ format: "bcrypt", variant, cost: 5, pepperId: null });
      expect(bcryptjs.compareSync("a", stored)).to.equal(true);
    }
  });

  it("refuses a bad option by name, and clamps none", async () => {
    const bad = {
      cots: [12],
      cost: [3, 32, 10.5, "12", NaN, null],
      variant: ["2x", "2", "b"],
      long: ["truncate", true],
      acceptTruncated: ["false", 0],
      normalize: ["NFD", true],
      maxCost: [11, 32],
      minLength: [-1, 1.5, "8", 72],
      maxPasswordBytes: [0, Infinity],
      maxStoredLength: [60],
      peppers: [pepper("a"), [pepper("a$b")], [{ id: "a", key: "k".repeat(32) }], [null]],
      requireSealed: [true, 1],
      digests: [{ md5: () => "" }, { a$b: () => "" }, { mine: "sha512" }],
      formats: [[{ identify() {} }], {}, [phpass], [legacyFormats]],
      prehashes: [["bun"], ["sha256"], "bun"],
    };
    for (const [name, values] of Object.entries(bad)) {
      for (const value of values) {
        const error = await refusal(() => createPolicy({ [name]: value }));
        expect(error).to.be.instanceOf(PasswordError).and.include({ code: "ERR_OPTIONS" });
        expect(error.message).to.include(name);
      }
    }
    expect(await codeOf(policy.hash("a", 12))).to.equal("ERR_OPTIONS");
    expect(await codeOf(policy.verify("a", HASH_OF_A, { onUpgarde() {} }))).to.equal("ERR_OPTIONS");
  });

  it("throws errors that require and import both know", async () => {
    const required = createRequire(import.meta.url)("bcrypt-shoal/passwords");
    expect(await refusal(() => required.inspect(""))).to.be.instanceOf(PasswordError);
    expect(new Error("other")).not.to.be.instanceOf(PasswordError);
  });

  it("is not loaded by the drop-in, or by raw", async () => {
    const loaded = await inFreshProcess(async (require) => {
      const hasPolicy = () =>
        Object.values(require.cache).some((module) => "createPolicy" in module.exports);
      return ["", "/raw", "/passwords"].map(
        (path) => (require(`bcrypt-shoal${path}`), hasPolicy()),
      );
    });
    expect(loaded).to.eql([false, false, true]);
  });

  it("keeps its catalog of formats out of the drop-ins and raw", async () => {
    const loaded = await inFreshProcess(async (require) => {
      const { readFileSync } = require("node:fs");
      const hasCatalog = () =>
        Object.keys(require.cache).some((file) =>
          readFileSync(file, "utf8").includes("src/formats/"),
        );
      return ["", "/node-bcrypt", "/umd/index.js", "/raw", "/passwords"].map(
        (path) => (require(`bcrypt-shoal${path}`), hasCatalog()),
      );
    });
    expect(loaded).to.eql([false, false, false, false, true]);
  });

  it("does not load the legacy readers", async () => {
    const loaded = await inFreshProcess(async (require) => {
      const { readFileSync } = require("node:fs");
      const hasReader = () =>
        Object.keys(require.cache).some((file) =>
          readFileSync(file, "utf8").includes("deriveBits"),
        );
      return ["bcrypt-shoal/passwords", "bcrypt-shoal/legacy"].map(
        (name) => (require(name), hasReader()),
      );
    });
    expect(loaded).to.eql([false, true]);
  });
});

describe("a policy's passwords", () => {
  it("open the rows that bcryptjs stored, whatever the text", () =>
    fc.assert(
      fc.asyncProperty(passwords, async (password) => {
        const stored = bcryptjs.hashSync(password, 4);
        const other = `!${password}`;
        expect(await policy.verify(password, stored)).to.equal(true);
        expect(await policy.verify(other, stored)).to.equal(bcryptjs.compareSync(other, stored));
      }),
    ));

  it("count in full when pre-hashed", () =>
    fc.assert(
      fc.asyncProperty(passwords, fc.constantFrom("!", "\0"), async (password, more) => {
        const stored = await prehashing.hash(password);
        expect(stored).to.match(/^\$bcrypt-sha256\$v=2,t=2b,r=4\$.{22}\$.{31}$/);
        expect(await policy.verify(password, stored)).to.equal(true);
        expect(await policy.verify(password + more, stored)).to.equal(false);
      }),
    ));

  it("become bytes as in the drop-in, before a pre-hash", async () => {
    const stored = await prehashing.hash("\ud800");
    expect(await policy.verify(Uint8Array.of(0xed, 0xa0, 0x80), stored)).to.equal(true);
    expect(await policy.verify("\ufffd", stored)).to.equal(false);
  });

  it("are read as they were at the call, and left as they were", async () => {
    const [reused, kept] = times(2, () => Buffer.from("a"));
    const pending = [policy.verify(reused, HASH_OF_A), policy.verify(kept, HASH_OF_A)];
    reused.fill(0);
    expect(await Promise.all(pending)).to.eql([true, true]);
    expect(kept.toString()).to.equal("a");
  });

  it("are refused from 72 bytes, or as text with a NUL", async () => {
    expect(await policy.hash(`${"é".repeat(35)}!`)).to.have.length(60);
    for (const long of ["x".repeat(72), "é".repeat(36), Buffer.alloc(72, 1), "x".repeat(73)]) {
      expect(await codeOf(policy.hash(long))).to.equal("ERR_PASSWORD_TOO_LONG");
      expect(await policy.verify(long, plain(long))).to.equal(true);
    }
    expect(await codeOf(policy.hash("a\0b"))).to.equal("ERR_PASSWORD_NUL");
    const bytes = Buffer.from("a\0b");
    expect(await policy.verify(bytes, await policy.hash(bytes))).to.equal(true);
  });

  it("count as truncated if they repeat themselves after a NUL", async () => {
    const nearlyFull = "x".repeat(71);
    const CASES = [
      ["ab", "ab\0ab"],
      ["ab", Buffer.from("ab\0ab\0ab")],
      ["ab", `${"ab\0".repeat(24)}anything`],
      ["", "\0"],
      ["a\0b", "a\0b\0a\0b"],
      [nearlyFull, `${nearlyFull}\0`],
      [nearlyFull, `${nearlyFull}\0anything`],
    ];
    const listing = { long: "prehash", prehashes: ["bun", "node-bcrypt", (typed) => typed] };
    const digesting = { long: "prehash", prehashes: ["sha256-hex"], acceptTruncated: false };
    for (const [start, repeated] of CASES) {
      for (const options of [{}, { long: "prehash" }, listing]) {
        const lenient = createPolicy({ cost: 5, ...options });
        const strict = createPolicy({ cost: 5, ...options, acceptTruncated: false });
        const rows = [
          plain(repeated),
          ROWS.spring(repeated),
          await strict.strengthen(plain(start)),
        ];
        for (const stored of rows) {
          const { ok, next } = await login(lenient, repeated, stored);
          expect([ok, inspect(next).format]).to.eql([
            true,
            stored[0] === "{" ? "spring" : "bcrypt",
          ]);
          expect(await lenient.verify(start, next)).to.equal(true);
          expect(await strict.verify(start, stored)).to.equal(true);
          expect(await strict.verify(repeated, stored)).to.equal(false);
        }
      }
      const digested = plain(digest("sha256", repeated, "hex"));
      expect(await createPolicy(digesting).verify(repeated, digested)).to.equal(true);
    }
    expect(await codeOf(policy.hash("ab\0ab"))).to.equal("ERR_PASSWORD_NUL");
    expect(await codeOf(policy.hash(Buffer.from("ab\0ab")))).to.equal("ERR_PASSWORD_NUL");
  });

  it("open the hash of 72 random bytes that happen to end in a NUL", async () => {
    const key = Buffer.alloc(72, 0xa7).fill(0, 71);
    const strict = createPolicy({ cost: 4, acceptTruncated: false });
    expect(await strict.verify(key, plain(key))).to.equal(true);
  });

  it("are refused below minLength, counted in code points and only by hash", async () => {
    const strict = createPolicy({ cost: 5, minLength: 4, normalize: "NFKC" });
    const texts = (count) =>
      ["a", "я", "\u{1f434}", "\ud83d", "e\u0301", "\ufb01"].map((unit) => unit.repeat(count));
    const bytes = (count) => [Buffer.from("я".repeat(count)), Buffer.alloc(count, 0x80)];
    for (const short of ["", ...texts(3), ...bytes(3)]) {
      expect(await codeOf(strict.hash(short))).to.equal("ERR_PASSWORD_TOO_SHORT");
    }
    for (const enough of [...texts(4), ...bytes(4)])
      expect(await strict.hash(enough)).to.have.length(60);
    const { next } = await login(strict, "a", HASH_OF_A);
    expect([await strict.verify("a", next), await strict.verify("", null)]).to.eql([true, false]);
    expect(await policy.hash("")).to.have.length(60);
  });

  it("open rows that were truncated long ago, unless acceptTruncated is false", async () => {
    const [long, fits] = ["x".repeat(73), "x".repeat(72)];
    const strict = createPolicy({ cost: 4, acceptTruncated: false });
    expect(await policy.verify(long, plain(long))).to.equal(true);
    expect(await strict.verify(long, plain(long))).to.equal(false);
    expect(await strict.verify(long, ROWS.spring(long))).to.equal(false);
    expect(await strict.verify(fits, plain(fits))).to.equal(true);
    expect(await strict.verify(long, ROWS.djangoSha256(long))).to.equal(true);
  });

  it("are normalised on request, and also tried as typed", async () => {
    const [composed, decomposed] = ["caf\u00e9", "cafe\u0301"];
    const nfc = createPolicy({ cost: 4, normalize: "NFC" });
    expect(await policy.verify(decomposed, plain(composed))).to.equal(false);
    expect(await policy.verify(composed, await nfc.hash(decomposed))).to.equal(true);
    const { ok, next } = await login(nfc, decomposed, plain(decomposed));
    expect([ok, await policy.verify(composed, next)]).to.eql([true, true]);
    const nfkc = createPolicy({ cost: 4, normalize: "NFKC" });
    expect(await policy.verify("fi", await nfkc.hash("\ufb01"))).to.equal(true);
  });

  it("are normalised alike as text and as UTF-8", async () => {
    const nfc = createPolicy({ cost: 4, normalize: "NFC" });
    const forms = ["\ufeffcafe\u0301", "\ufeffcaf\u00e9"];
    const typings = forms.flatMap((text) => [
      text,
      Buffer.from(text),
      new TextEncoder().encode(text),
    ]);
    const { next } = await login(nfc, Buffer.from(forms[0]), plain(forms[0]));
    for (const stored of [next, await nfc.hash(forms[0]), await nfc.hash(Buffer.from(forms[0]))]) {
      for (const typed of typings)
        expect(await login(nfc, typed, stored)).to.eql({ ok: true, next: undefined });
    }
    const binary = Buffer.from("65cc81ff", "hex");
    expect(await policy.verify(binary, await nfc.hash(binary))).to.equal(true);
  });

  it("must be text or bytes, and never show in an error", async () => {
    for (const password of [undefined, null, 1234, ["a"], Promise.resolve("a")]) {
      expect(await codeOf(policy.hash(password))).to.equal("ERR_ARGUMENT");
      expect(await codeOf(policy.verify(password, null))).to.equal("ERR_ARGUMENT");
    }
    const secret = "hunter2";
    const attempts = [
      () => policy.hash(secret.repeat(20)),
      () => policy.hash(`${secret}\0`),
      () => policy.verify(HASH_OF_A, secret),
      () => policy.wrap(secret, { scheme: "md5" }),
      () => inspect(secret),
    ];
    for (const attempt of attempts) expect(show(await refusal(attempt))).not.to.include("hunter");
  });
});

describe("a policy's limits", () => {
  it("refuse a dear row, and the stricter of the two settings wins", async () => {
    expect(await codeOf(policy.verify("a", hashAt(17)))).to.equal("ERR_MAX_COST");
    const strict = createPolicy({ cost: 4, maxCost: 5 });
    expect(await strict.verify("a", hashAt(5))).to.equal(false);
    expect(await codeOf(strict.verify("a", hashAt(6)))).to.equal("ERR_MAX_COST");
    bcrypt.configure({ maxCost: 4 });
    expect(await codeOf(strict.verify("a", hashAt(5)))).to.equal("ERR_MAX_COST");
  });

  it("let a policy above cost 16 read its own rows", async () => {
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort("it started") };
    const dear = createPolicy({ cost: 18 });
    expect(await refusal(dear.verify("a", hashAt(18), options))).to.equal("it started");
    expect(await codeOf(dear.verify("a", hashAt(19)))).to.equal("ERR_MAX_COST");
  });

  it("refuse large passwords and stored values", async () => {
    expect(await policy.verify("é".repeat(2048), HASH_OF_A)).to.equal(false);
    for (const large of [`${"é".repeat(2048)}!`, "x".repeat(1e8), new Uint8Array(4097)]) {
      expect(await codeOf(prehashing.hash(large))).to.equal("ERR_PASSWORD_TOO_LARGE");
      expect(await codeOf(policy.verify(large, null))).to.equal("ERR_PASSWORD_TOO_LARGE");
    }
    expect(await policy.verify("a", HASH_OF_A.padEnd(1024))).to.equal(true);
    expect(await codeOf(policy.verify("a", HASH_OF_A.padEnd(1025)))).to.equal(
      "ERR_STORED_TOO_LARGE",
    );
    const roomy = createPolicy({ cost: 4, maxPasswordBytes: 5000, maxStoredLength: 2000 });
    expect(await roomy.verify("x".repeat(5000), HASH_OF_A.padEnd(2000))).to.equal(false);
  });

  it("share maxPending with the drop-in", async () => {
    bcrypt.configure({ maxPending: 1 });
    const first = bcrypt.hash("a", 8);
    expect(await codeOf(policy.verify("a", HASH_OF_A))).to.equal("ERR_MAX_PENDING");
    await first;
  });
});

for (const threads of [0, 2]) {
  describe(`a policy's signal and progress, with ${threads} threads`, () => {
    beforeEach(() => bcrypt.configure({ threads }));

    it("frees lanes that would be held for hours, and rejects with the reason", async () => {
      const [stop, reason] = [new AbortController(), new Error("gone")];
      const dear = createPolicy({ cost: 30 });
      const { signal } = stop;
      const calls = times(30, (index) =>
        refusal(index % 2 ? dear.hash("a", { signal }) : dear.verify("a", null, { signal })),
      );
      await until(() => bcrypt.status().running >= bcrypt.status().lanes);
      stop.abort(reason);
      expect(await Promise.all(calls)).to.eql(times(30, () => reason));
      expect(bcrypt.status()).to.include({ running: 0, queued: 0 });
      expect(await refusal(policy.verify("a", HASH_OF_A, { signal }))).to.equal(reason);

      // A job of the same cost moves only if the lanes are really free.
      const next = new AbortController();
      const onProgress = (done) => done > 0 && next.abort("it ran");
      expect(await refusal(dear.hash("a", { signal: next.signal, onProgress }))).to.equal("it ran");
    });

    it("reports one rise from 0 to 1, over retries and padding too", async () => {
      const retrying = createPolicy({ cost: 7, normalize: "NFC" });
      const calls = [
        (options) => retrying.hash("a", options),
        (options) => retrying.verify("a", HASH_OF_A, options),
        (options) => retrying.verify("e\u0301", HASH_OF_A, options),
        (options) => retrying.verify("a", undefined, options),
      ];
      for (const call of calls) {
        const seen = [];
        await call({ onProgress: (done) => seen.push(done) });
        expect([seen[0], seen.at(-1)]).to.eql([0, 1]);
        expect(seen).to.eql([...new Set(seen)].sort((a, b) => a - b));
      }
    });
  });
}
