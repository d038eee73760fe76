// Logins that succeed with something other than the owner's password. invariant.test.js searches
// for more.
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { codeOf, times } from "../support/outcome.js";
import { LOSSLESS, LOSSY, salted, sha256, twice } from "../support/prehashes.js";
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
        if (name === "a short checksum" && prehash !== tidy) continue;
        for (const [real, typed] of BOTH_WAYS) {
          for (const policy of [listing(prehash), listing("plain", "sha256-hex", prehash)]) {
            const next = await expectOwnerStaysIn(policy, plain(prehash(real)), real, typed);
            expect(next).to.match(SAME_FORMAT);
          }
        }
      }
    });

    if (name === "a short checksum") continue;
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
    it(`still upgrades, but not for its leaked result: ${name}`, async () => {
      const { next } = await login(listing(prehash), "hunter 2", plain(prehash("hunter 2")));
      expect(next).to.match(NEW_FORMAT);

      for (const real of ["hunter 2", "long ".repeat(11)]) {
        const leaked = prehash(real);
        for (const policy of [listing("plain", prehash), listing(prehash, "bun")]) {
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
      await expectOwnerStaysIn(listing("plain", LOSSLESS[name]), plain(real), real, "hunter2");
    }
  });

  it("does not take the hash of another that is built on it", async () => {
    const double = LOSSLESS["a digest of a digest"];
    for (const single of [sha256, "sha256-hex"]) {
      const policy = listing(single, double);
      await expectOwnerStaysIn(policy, plain(double("a")), "a", sha256("a"));
      expect((await login(policy, "a", plain(double("a")))).next).to.match(NEW_FORMAT);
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
    expect([await under().verify("a", next), [...counts]]).to.eql([true, [1]]);
  });

  it("is tried with made-up passwords once, however many log in at a time", async () => {
    let tries = 0;
    const policy = listing((password) => ((tries += password === "Ab1-wxyz"), sha256(password)));
    const stored = plain(sha256("b"));
    for (const count of [5, 1]) {
      const logins = await Promise.all(times(count, () => login(policy, "b", stored)));
      for (const { next } of logins) expect(next).to.match(NEW_FORMAT);
    }
    expect(tries).to.equal(1);
  });

  it("may refuse the passwords that it is tried with", async () => {
    const latin1Only = (password) => btoa(password);
    expect((await login(listing(latin1Only), "a", plain(btoa("a")))).next).to.match(NEW_FORMAT);
    const picky = (password) => (password === "a" ? "b" : expect.fail("not this one"));
    expect((await login(listing(picky), "a", plain("b"))).next).to.match(SAME_FORMAT);
  });
});

describe("a pre-hash as { apply, exact }", () => {
  it("gets the hash's first 29 characters, also under a seal", async () => {
    const stored = salted(twice, "a");
    const seen = [];
    const apply = (password, context) => (seen.push(context), twice(password, context));
    const policy = under({ prehashes: [{ apply }], peppers: [pepper("k")] });
    expect(await policy.verify("a", await policy.reseal(stored))).to.equal(true);
    // The first login also tries two made-up passwords.
    expect(seen).to.eql(times(3, () => ({ salt: stored.slice(0, 29) })));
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
    expect((await login(policy, "a", plain("a"))).next).to.match(NEW_FORMAT);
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

  for (const name of ["trimming", "trimming the start", "lower case", "NFC", "a length limit"]) {
    it(`is skipped by default where a near spelling matches too: ${name}`, async () => {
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
