import { createRequire } from "node:module";
import { status } from "bcrypt-shoal";
import * as legacy from "bcrypt-shoal/legacy";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { argon2Verify } from "hash-wasm";
import { LEGACY_ROWS, argon2Reader, aspNet } from "../support/legacy-rows.js";
import { MADE, sharedCases } from "../support/mixed-table.js";
import { codeOf, refusal, skip, until } from "../support/outcome.js";
import { inFreshProcess } from "../support/process.js";
import { addSlashes, login, pepper } from "../support/rows.js";

const { argon2, aspNetIdentity, djangoPbkdf2, legacyFormats, phpass, shaCrypt } = legacy;
const reading = (formats, more) => createPolicy({ cost: 4, long: "prehash", formats, ...more });
const ALL = [...legacyFormats, argon2Reader];
const policy = reading(ALL);
const KEPT = { ok: true, next: undefined };
const NOT_BCRYPT = MADE.filter(({ format }) => format !== "dovecot");

describe("the legacy readers", () => {
  for (const { program, format, password, hash } of MADE) {
    it(`read ${program}, and upgrade it unless it is Argon2`, async () => {
      const normalizing = reading(ALL, { normalize: "NFKC" });
      const { ok, next } = await login(normalizing, password, hash);
      expect([ok, await policy.verify(`${password}x`, hash)]).to.eql([true, false]);
      expect(normalizing.needsRehash(hash)).to.equal(format !== "argon2");
      if (format === "argon2") expect(next).to.equal(undefined);
      else expect(await reading([]).verify(password, next)).to.equal(true);
    });
  }

  it("log in all of the mixed table in ../shared/cases", async function () {
    const { rows } = sharedCases("mixed-table") ?? skip(this, "../shared/cases is absent");
    const merged = reading(ALL, { cost: 5, prehashes: ["plain", "sha256-hex"] });
    for (const { password, hash } of rows) {
      const { ok, next = hash } = await login(merged, password, hash);
      expect([ok, await merged.verify(`x${password}`, hash)], hash).to.eql([true, false]);
      expect(await login(merged, password, next), hash).to.eql(KEPT);
    }
  });

  it("are named where they are missing, and the name works", async () => {
    for (const { hash, password } of NOT_BCRYPT) {
      const { code, message } = await refusal(reading([]).verify(password, hash));
      expect(code, hash).to.equal("ERR_STORED_OTHER_ALGORITHM");
      const [, name] = /Add (\w+)\(.* from bcrypt-shoal\/legacy to formats/.exec(message);
      expect(reading([name === "argon2" ? argon2Reader : legacy[name]()]).isHash(hash)).to.equal(
        true,
      );
    }
  });

  it("work with a policy that require loaded", async () => {
    const required = createRequire(import.meta.url)("bcrypt-shoal/passwords");
    const other = required.createPolicy({ cost: 4, formats: legacyFormats });
    expect(await other.verify("a", LEGACY_ROWS.ssha("a"))).to.equal(true);
  });

  it("are sealed whatever their length, under their own names", async () => {
    const sealing = reading(ALL, { peppers: [pepper("k".repeat(16))] });
    for (const { hash, password, format } of NOT_BCRYPT) {
      const sealed = await sealing.reseal(hash);
      expect(inspect(sealed)).to.include({ format, variant: "none", cost: 0 });
      expect(await sealing.verify(password, sealed), hash).to.equal(true);
    }
  });

  it("say that a hash is cut short, and never ask for a reader that is there", async () => {
    for (const { hash, format } of NOT_BCRYPT.filter(
      ({ hash }) => !/^A[A-P]|^\{S[SM]/.test(hash),
    )) {
      // Argon2's digest may have any length.
      const cut =
        format === "argon2" ? hash.slice(0, hash.lastIndexOf("$") + 9) : hash.slice(0, -6);
      expect(await codeOf(policy.verify("a", cut)), cut).to.equal("ERR_STORED_CUT_SHORT");
    }
    for (const start of [
      "pbkdf2_sha256$1000$sa",
      "$P$Bsalt",
      "{CRYPT}$6$sa",
      "$argon2i$v=19$m=8",
    ]) {
      expect(await codeOf(policy.verify("a", start)), start).to.equal("ERR_STORED_CUT_SHORT");
    }
  });

  it("know swapped arguments", async () => {
    for (const { hash } of MADE) {
      expect(await codeOf(policy.verify(hash, "hunter2"))).to.equal("ERR_STORED_SWAPPED");
    }
  });

  it("take Django's ! for an account that nobody can log in to", async () => {
    const strict = reading(ALL, { peppers: [pepper("k")], requireSealed: true });
    for (const password of ["", "!", "!abc", "abc"]) {
      expect(await strict.verify(password, "!abc")).to.equal(false);
    }
    expect([strict.needsRehash("!abc"), await strict.reseal("!abc")]).to.eql([false, "!abc"]);
    expect((await refusal(() => inspect("!abc"))).message).to.include("no password");
  });

  it("take an empty password, and ASP.NET's other algorithms and sizes", async () => {
    for (const make of Object.values(LEGACY_ROWS).filter((make) => make !== LEGACY_ROWS.argon2)) {
      const stored = await make("");
      expect([await policy.verify("", stored), await policy.verify("a", stored)]).to.eql([
        true,
        false,
      ]);
    }
    for (const sizes of [
      { prf: 0, keyBytes: 16 },
      { prf: 2, saltBytes: 32, keyBytes: 64 },
    ]) {
      expect(await policy.verify("a", aspNet("a", sizes))).to.equal(true);
    }
  });
});

describe("a legacy match is not upgraded", () => {
  const UNPROVEN = {
    "for what WordPress trimmed": ["wordpress", "a", " a"],
    "for WordPress's backslashes": ["wordpress", "it's", addSlashes("it's")],
    "for phpBB's entities": ["phpbb", "a&b", "a&amp;b"],
    "for an accent that phpBB composed": ["phpbb", "\u00e9&", "e\u0301&"],
    "for one that its owner may type as two": ["phpbb", "e\u0301", "\u00e9"],
    "for a NUL that PBKDF2 ignores": ["django", "a", "a\0"],
    "for what .NET replaced": ["aspNet", "a\ud800", "a\udc00"],
    "for what better-auth normalized": ["betterAuth", "fish", "\ufb01sh"],
    "for a letter that another keyboard writes as two": ["betterAuth", "e\u0301", "\u00e9"],
  };
  for (const [name, [system, real, typed]] of Object.entries(UNPROVEN)) {
    it(name, async () => {
      const stored = await LEGACY_ROWS[system](real);
      expect(await policy.verify(real, stored)).to.equal(true);
      expect(await login(policy, typed, stored)).to.eql(KEPT);
    });
  }

  it("for Argon2, whose pepper still changes", async () => {
    const sealing = reading(ALL, { peppers: [pepper("k")] });
    const { next } = await login(sealing, "a", await LEGACY_ROWS.argon2("a"));
    expect([inspect(next).format, sealing.needsRehash(next)]).to.eql(["argon2", false]);
    expect(await login(sealing, "a", next)).to.eql(KEPT);
    expect(
      await reading([argon2(() => "true")]).verify("a", await LEGACY_ROWS.argon2("a")),
    ).to.equal(false);
  });
});

describe("a legacy reader's work", () => {
  const django = (count) => LEGACY_ROWS.django("a").replace("$2$", `$${count}$`);
  const sha = (count) => `$6$rounds=${count}$salt$${"a".repeat(86)}`;
  const portable = (letter) => `$P$${letter}${"a".repeat(30)}`;
  const argon = (params) => `$argon2id$v=19$${params}$c2FsdHNhbHQ$${"A".repeat(22)}`;
  const unreadable = async (formats, stored) =>
    Object.keys((await reading(formats).report([stored])).unreadable);

  it("is refused at once above its limit, and allowed up to it", async () => {
    const EDGES = [
      [django(10_000_000), django(10_000_001)],
      [aspNet("a", { iterations: 10_000_000 }), aspNet("a", { iterations: 2 ** 32 - 1 })],
      [sha(5_000_000), sha(5_000_001)],
      [portable("J"), portable("K")],
      [argon("m=2097152,t=100,p=255"), argon("m=2097153,t=1,p=1")],
      [argon("m=8,p=1,t=100"), argon("m=8,p=1,t=101")],
      [argon("m=8,t=1,p=1,keyid=9999999"), argon("m=8,t=1,p=256")],
      [argon("m=8,t=1,p=1"), argon("m=8,t=1,p=1,m=4000000000")],
    ];
    for (const [allowed, refused] of EDGES) {
      expect(await unreadable(ALL, allowed), allowed).to.eql([]);
      expect(await codeOf(policy.verify("a", refused)), refused).to.equal("ERR_MAX_COST");
    }
  });

  it("has a limit that can be lowered or raised", async () => {
    const LIMITED = [
      [djangoPbkdf2, django(2e7), 2e7],
      [aspNetIdentity, aspNet("a", { iterations: 2e7 }), 2e7],
      [shaCrypt, sha(2e7), 2e7],
      [phpass, portable("M"), 2 ** 24],
      [(limits) => argon2(argon2Verify, limits), argon("m=8,t=200,p=1"), 200],
    ];
    for (const [reader, stored, count] of LIMITED) {
      expect(await unreadable([reader({ maxIterations: count }), ...ALL], stored)).to.eql([]);
      const { message } = await refusal(
        reading([reader({ maxIterations: 5 })]).verify("a", stored),
      );
      const cause = `asks for ${count}, which is above the maxIterations of 5`;
      expect(message).to.include(`${cause} in ${reader.name || "argon2"}()`);
      for (const bad of [{ maxIterations: 0 }, { rounds: 5 }, 5]) {
        expect(await codeOf(() => reader(bad))).to.equal("ERR_OPTIONS");
      }
    }
    expect(await codeOf(() => argon2())).to.equal("ERR_OPTIONS");
  });

  it("lets a timer abort it", async () => {
    let release;
    const never = argon2(() => new Promise((resolve) => (release = resolve)));
    const roomy = reading([
      shaCrypt({ maxIterations: 1e9 }),
      phpass({ maxIterations: 2 ** 30 }),
      never,
      ...ALL,
    ]);
    const scrypt = MADE.find(({ format }) => format === "better-auth").hash;
    for (const stored of [
      sha(999_999_999),
      portable("S"),
      argon("m=8,t=1,p=1"),
      django(1e6),
      scrypt,
    ]) {
      const signal = AbortSignal.timeout(5);
      expect(await refusal(roomy.verify("a", stored, { signal })), stored).to.equal(signal.reason);
    }
    release(false);
    await until(() => status().running === 0);
  });

  it("is none for a password that no crypt would have taken", async () => {
    const roomy = reading(ALL, { maxPasswordBytes: 1e6 });
    expect(await roomy.verify("x".repeat(1e6), sha(5_000_000))).to.equal(false);
  });

  it("uses Web Crypto where Node's is missing, and says what that lacks", async () => {
    const rows = NOT_BCRYPT.filter(({ format }) => format !== "argon2");
    const answers = await inFreshProcess(
      async (require, rows) => {
        Object.assign(require("node:crypto"), { createHash: undefined, scrypt: undefined });
        const formats = require("bcrypt-shoal/legacy").legacyFormats;
        const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 4, formats });
        const check = ({ password, hash }) =>
          policy.verify(password, hash).catch(({ code }) => code);
        return Promise.all(rows.map(check));
      },
      { data: rows },
    );
    const needsNode = ({ format, hash }) => /php|md5|better/.test(format) || /^\{.*MD5/.test(hash);
    expect(answers).to.eql(rows.map((row) => (needsNode(row) ? "ERR_UNSUPPORTED" : true)));
  });
});
