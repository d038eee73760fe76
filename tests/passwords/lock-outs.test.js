// Logins that succeed with something other than the owner's password. invariant.test.js searches
// for more.
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { codeOf, times } from "../support/outcome.js";
import { LOSSLESS, LOSSY, exactly, salted, sha256, twice } from "../support/prehashes.js";
import { ROWS, addSlashes, digest, login, pepper, plain } from "../support/rows.js";

const under = (options) => createPolicy({ cost: 5, long: "prehash", ...options });
const listing = (...prehashes) => under({ prehashes });
const NEW_FORMAT = /^\$bcrypt-sha256\$v=2/;
const SAME_FORMAT = /^\$2[ab]\$05\$/;

/** Resolves to the upgrade, if there is one. */
async function expectOwnerStaysIn(policy, stored, real, typed) {
  expect(await policy.verify(real, stored), "the owner, before").to.equal(true);
  const { ok, next } = await login(policy, typed, stored);
  expect(ok, "the other password").to.equal(true);
  expect(await policy.verify(real, next ?? stored), "the owner, after").to.equal(true);
  return next;
}

describe("a function that loses part of a password locks nobody out", () => {
  for (const [name, [tidy, one, other]] of Object.entries(LOSSY)) {
    const BOTH_WAYS = [
      [one, other],
      [other, one],
    ];

    it(`in prehashes: ${name}`, async () => {
      for (const prehash of [tidy, (text) => sha256(tidy(text))]) {
        for (const [real, typed] of BOTH_WAYS) {
          for (const policy of [listing(prehash), listing("plain", "sha256-hex", prehash)]) {
            const next = await expectOwnerStaysIn(policy, plain(prehash(real)), real, typed);
            expect(next).to.match(SAME_FORMAT);
          }
        }
      }
    });

    it(`in digests: ${name}`, async () => {
      const mine = (input) => sha256(tidy(Buffer.from(input).toString()));
      const policy = under({ digests: { mine } });
      for (const [real, typed] of BOTH_WAYS) {
        const stored = await policy.wrap(mine(real), { scheme: "mine" });
        await expectOwnerStaysIn(policy, stored, real, typed);
      }
    });
  }
});

describe("a function that loses nothing", () => {
  for (const [name, prehash] of Object.entries(LOSSLESS)) {
    it(`upgrades on its author's word, but not for its leaked result: ${name}`, async () => {
      const stored = plain(prehash("hunter 2"));
      for (const unsure of [prehash, { apply: prehash }, { apply: prehash, exact: false }]) {
        const next = await expectOwnerStaysIn(listing(unsure), stored, "hunter 2", "hunter 2");
        expect(next).to.match(SAME_FORMAT);
      }
      const exact = exactly(prehash);
      expect((await login(listing(exact), "hunter 2", stored)).next).to.match(NEW_FORMAT);

      for (const real of ["hunter 2", "long ".repeat(11)]) {
        const leaked = prehash(real);
        for (const policy of [
          listing("plain", prehash),
          listing("plain", exact),
          listing(exact, "bun"),
        ]) {
          // Bun's own pre-hash starts above 72 bytes.
          if (!(await policy.verify(leaked, plain(leaked)).catch(() => false))) continue;
          await expectOwnerStaysIn(policy, plain(leaked), real, leaked);
        }
      }
    });
  }

  it("does not take the hash of a plain password that it could have made", async () => {
    for (const name of ["one more character", "hex encoding", "reversal"]) {
      const real = LOSSLESS[name]("hunter2");
      await expectOwnerStaysIn(
        listing("plain", exactly(LOSSLESS[name])),
        plain(real),
        real,
        "hunter2",
      );
    }
  });

  it("does not take the hash of another that is built on it", async () => {
    const double = LOSSLESS["a digest of a digest"];
    for (const single of [exactly(sha256), "sha256-hex"]) {
      const policy = listing(single, exactly(double));
      const next = await expectOwnerStaysIn(policy, plain(double("a")), "a", sha256("a"));
      expect(next).to.match(SAME_FORMAT);
    }
    const policy = listing("sha256-hex", exactly(double));
    expect((await login(policy, "a", plain(double("a")))).next).to.match(NEW_FORMAT);
  });

  it("upgrades where bcrypt cuts its result, unless that cuts the password", async () => {
    const sha512 = (password) => digest("sha512", password, "hex");
    for (const password of ["a", "x".repeat(100)]) {
      const { next } = await login(listing(exactly(sha512)), password, plain(sha512(password)));
      expect(next).to.match(NEW_FORMAT);
    }
    const CUT = [
      [LOSSLESS["hex encoding"], 36],
      [LOSSLESS["base64 encoding"], 54],
      [LOSSLESS["UTF-16"], 36],
      [(password) => "p".repeat(60) + password, 12],
      [(password) => "$2a$10$".padEnd(60, "p") + password, 12],
      [(password) => password.padEnd(100, "\x01"), 72],
    ];
    for (const [apply, length] of CUT) {
      const [real, typed] = ["real", "typo"].map((end) => "x".repeat(length) + end);
      await expectOwnerStaysIn(listing(exactly(apply)), plain(apply(real)), real, typed);
    }
  });

  it("gets one argument, and a copy that it may spoil", async () => {
    const counts = new Set();
    function wiping(...args) {
      counts.add(args.length);
      const result = sha256(args[0]);
      args[0].fill(0);
      return result;
    }
    const policy = listing((password) => wiping(password).toUpperCase(), wiping);
    const { next } = await login(policy, Buffer.from("a"), plain(sha256("a")));
    expect([await policy.verify(Buffer.from("a"), next), [...counts]]).to.eql([true, [1]]);
  });
});

describe("a user's function is called only with what was typed", () => {
  function recording(apply) {
    const others = [];
    function record(password, ...more) {
      if (Buffer.from(password).toString() !== "grün") others.push(password);
      return apply(password, ...more);
    }
    return { others, record };
  }

  it("in prehashes, but for the three passwords of the long-pepper check", async () => {
    for (const apply of [
      sha256,
      LOSSLESS["Devise's pepper"],
      (text) => digest("sha512", text, "hex"),
    ]) {
      for (const listed of [(record) => record, exactly]) {
        const { others, record } = recording(apply);
        const policy = under({ prehashes: [listed(record), "plain"], acceptTruncated: false });
        for (const key of [apply("grün"), apply("grün"), "grün"]) {
          expect((await login(policy, "grün", plain(key))).next).to.be.a("string");
        }
        expect(others).to.have.length(3);
      }
    }
  });

  it("in digests, which change the format only if they are exact", async () => {
    const stored = await under({ cost: 4, digests: { mine: sha256 } }).wrap(sha256("grün"), {
      scheme: "mine",
    });
    const { others, record } = recording(sha256);
    for (const mine of [record, { apply: record }, exactly(record)]) {
      const next = await expectOwnerStaysIn(under({ digests: { mine } }), stored, "grün", "grün");
      expect(next).to.match(mine.exact ? NEW_FORMAT : /^\$wrap1,mine\$2b\$05\$/);
    }
    expect(others).to.eql([]);
  });

  it("in a custom format, which is replaced only with upgrade", async () => {
    const { others, record } = recording(() => true);
    for (const upgrade of [undefined, false, true]) {
      const policy = under({ formats: [{ identify: () => true, verify: record, upgrade }] });
      const { ok, next } = await login(policy, "grün", "old");
      expect([ok, NEW_FORMAT.test(next)]).to.eql([true, upgrade === true]);
    }
    expect(others).to.eql([]);
  });
});

describe("a pre-hash as { apply, exact }", () => {
  it("gets the hash's first 29 characters, also under a seal", async () => {
    const stored = salted(twice, "a");
    const seen = [];
    const apply = (password, context) => (seen.push(context), twice(password, context));
    const policy = under({ prehashes: [{ apply }], peppers: [pepper("k")] });
    expect(await policy.verify("a", await policy.reseal(stored))).to.equal(true);
    // The first login also tries four made-up passwords.
    expect(seen).to.eql(times(5, () => ({ salt: stored.slice(0, 29) })));
  });

  it("changes the format only if it is exact", async () => {
    for (const exact of [undefined, false, true]) {
      const policy = listing({ apply: twice, exact }, "plain");
      const next = await expectOwnerStaysIn(policy, salted(twice, "a"), "a", "a");
      expect(next).to.match(exact ? NEW_FORMAT : SAME_FORMAT);
    }
  });

  it("keeps the salt when its leaked result is typed", async () => {
    const stored = salted(twice, "a");
    const leaked = twice("a", { salt: stored.slice(0, 29) });
    const policy = listing("plain", { apply: twice, exact: true });
    expect(await expectOwnerStaysIn(policy, stored, "a", leaked)).to.equal(undefined);
  });

  it("lets the cost of a plain hash rise if it does not read the salt", async () => {
    const next = await expectOwnerStaysIn(listing("plain", exactly(sha256)), plain("a"), "a", "a");
    expect(next).to.match(SAME_FORMAT);
  });

  it("is not taken for exact where bcrypt cut its result, or its input", async () => {
    const apply = LOSSLESS["Devise's pepper"];
    const [real, typed] = ["real", "typo"].map((end) => "x".repeat(72) + end);
    await expectOwnerStaysIn(listing({ apply, exact: true }), plain(apply(real)), real, typed);
    const woltLab = listing({ apply: twice, exact: true });
    await expectOwnerStaysIn(woltLab, salted(twice, real), real, typed);
  });

  it("is checked", async () => {
    for (const bad of [
      { exact: true },
      { apply: twice, exact: 1 },
      { apply: twice, exakt: true },
    ]) {
      expect(await codeOf(() => listing(bad))).to.equal("ERR_OPTIONS");
      expect(await codeOf(() => under({ digests: { bad } }))).to.equal("ERR_OPTIONS");
    }
  });
});

describe("the named pre-hashes", () => {
  const latin1 = (text) => plain(Buffer.from(text, "latin1"));

  it('"sha256-hex" upgrades, but not for the leaked digest', async () => {
    const policy = listing("plain", "sha256-hex");
    const stored = plain(sha256("pässword"));
    expect((await login(policy, "pässword", stored)).next).to.match(NEW_FORMAT);
    const next = await expectOwnerStaysIn(policy, stored, "pässword", sha256("pässword"));
    expect(next).to.match(SAME_FORMAT);
  });

  it('"latin1" upgrades, and matches no character that Latin-1 lacks', async () => {
    const policy = listing("plain", "latin1");
    for (const password of ["pässword", Buffer.from("pässword"), "ascii"]) {
      expect((await login(policy, password, latin1(`${password}`))).next).to.match(NEW_FORMAT);
    }
    for (const text of ["a", "?", ""]) {
      expect(await policy.verify("\u0161", latin1(text))).to.equal(false);
    }
  });

  it('"latin1" leaves no password in RegExp.input', async () => {
    await listing("latin1").verify("hunter2\u0161", null);
    expect(RegExp.input).not.to.include("hunter2");
  });

  it("take no bytes for text that are not UTF-8", async () => {
    const CASES = [
      ["latin1", "c1a16263", latin1("abc")],
      ["latin1", "61c0af", latin1("a/")],
      ["bun", "61edc041", plain("a\ufffd")],
      ["bun", "61eda041", plain("a\ufffd")],
    ];
    for (const [name, bytes, stored] of CASES) {
      expect(await listing(name).verify(Buffer.from(bytes, "hex"), stored), bytes).to.equal(false);
    }
  });

  it('"latin1" and "plain" do not take each other\'s hashes', async () => {
    await expectOwnerStaysIn(listing("plain", "latin1"), plain("é"), "é", "Ã©");
    await expectOwnerStaysIn(listing("plain", "latin1"), latin1("Ã©"), "Ã©", "é");
  });
});

describe("WordPress's backslashes", () => {
  it("are tried, and so is the password without them", async () => {
    for (const password of ["it's", '"a"', "a\\b", "a\0b"]) {
      for (const spelling of [addSlashes(password), password]) {
        const next = await expectOwnerStaysIn(
          under(),
          ROWS.wordpress(spelling),
          password,
          password,
        );
        expect(next).to.match(NEW_FORMAT);
      }
    }
  });

  it("do not become the password when they are typed", async () => {
    for (const real of ["it's", "a\\b", " 'a' "]) {
      const stored = ROWS.wordpress(addSlashes(real));
      const next = await expectOwnerStaysIn(under(), stored, real, addSlashes(real));
      expect(inspect(next)).to.include({ format: "wordpress", cost: 5 });
    }
  });
});

describe("a custom format's upgrade", () => {
  const reading = (tidy, upgrade, more) => {
    const make = (password) => `old:${sha256(tidy(password)).slice(0, 32)}`;
    const identify = (stored) => stored.startsWith("old:");
    const verify = (password, stored) => make(password) === stored;
    return { make, policy: under({ formats: [{ identify, verify, upgrade }], ...more }) };
  };

  for (const name of Object.keys(LOSSY)) {
    it(`is skipped by default, so a loss locks nobody out: ${name}`, async () => {
      const [tidy, one, other] = LOSSY[name];
      const { make, policy } = reading(tidy);
      expect(await expectOwnerStaysIn(policy, make(one), one, other)).to.equal(undefined);
      expect(await expectOwnerStaysIn(policy, make(other), other, one)).to.equal(undefined);
    });
  }

  it("can be turned off, and the pepper still changes", async () => {
    const { make, policy } = reading(String, false, { peppers: [pepper("k")] });
    const next = await expectOwnerStaysIn(policy, make("a"), "a", "a");
    expect(inspect(next)).to.include({ format: "custom", pepperId: "k" });
    expect(await login(policy, "a", next)).to.eql({ ok: true, next: undefined });
  });

  it("can depend on the password, and only true allows it", async () => {
    const trim = (text) => text.trim();
    const { make, policy } = reading(trim, async (text) => text === trim(text));
    expect(await expectOwnerStaysIn(policy, make("a"), "a", "a ")).to.equal(undefined);
    expect(await expectOwnerStaysIn(policy, make("a"), "a", "a")).to.match(NEW_FORMAT);
    expect((await login(reading(trim, () => "yes").policy, "a", make("a"))).next).to.equal(
      undefined,
    );
  });
});

describe("inputs are copied at the call", () => {
  it("by wrap, so one Buffer and one options object can serve every user", async () => {
    const policy = under();
    const [buffer, salt] = [Buffer.alloc(16), Buffer.alloc(1)];
    const options = { scheme: "md5", salt, order: "salt-password" };
    const pending = ["a", "b"].map((password) => {
      salt.write(password);
      digest("md5", password + password).copy(buffer);
      return policy.wrap(buffer, options);
    });
    Object.assign(options, { scheme: "sha1", signal: AbortSignal.abort() });
    const [first, second] = await Promise.all(pending);
    expect([await policy.verify("a", first), await policy.verify("b", second)]).to.eql([
      true,
      true,
    ]);
  });

  it("by verify and reseal", async () => {
    const policy = under({ peppers: [pepper("k")] });
    const buffer = Buffer.from(plain("a"));
    const options = {};
    const pending = [policy.verify("a", buffer, options), policy.reseal(buffer)];
    buffer.write(plain("b"));
    options.signal = AbortSignal.abort();
    const [ok, sealed] = await Promise.all(pending);
    expect([ok, await policy.verify("a", sealed)]).to.eql([true, true]);
  });
});
