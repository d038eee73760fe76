import { inspect as show } from "node:util";
import bcrypt from "bcrypt-shoal";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { HASH_OF_A, SALT } from "../support/known.js";
import { refusal, sleep, withWarnings } from "../support/outcome.js";
import { ROWS, login, pepper, plain } from "../support/rows.js";

const policy = createPolicy({ cost: 5 });
const prehashing = createPolicy({ cost: 5, long: "prehash" });
const NO_UPGRADE = { ok: true, next: undefined };

describe("upgrades", () => {
  it("bring every row of a mixed table to the policy", async () => {
    for (const [name, make] of Object.entries(ROWS)) {
      const stored = make("pässword");
      expect(await login(policy, "password", stored)).to.eql({ ok: false, next: undefined });
      const { ok, next } = await login(policy, "pässword", stored);
      expect([ok, policy.needsRehash(stored), policy.needsRehash(next)]).to.eql([
        true,
        true,
        false,
      ]);
      expect(next.slice(0, 7)).to.equal(`$${name.startsWith("2") ? name : "2b"}$05$`);
      expect(bcrypt.compareSync("pässword", next)).to.equal(true);
    }
  });

  it("never lower the cost, and leave a dearer row alone", async () => {
    expect(await login(policy, "a", plain("a", 6))).to.eql(NO_UPGRADE);
    expect(policy.needsRehash(plain("a", 6))).to.equal(false);
    expect((await login(policy, "a", ROWS.django("a", 7))).next).to.match(/^\$2b\$07\$/);
  });

  it("are awaited", async () => {
    let saved = false;
    const save = async () => (await sleep(20), (saved = true));
    expect([await policy.verify("a", HASH_OF_A, { onUpgrade: save }), saved]).to.eql([true, true]);
  });

  it("that fail leave the login standing, with a warning that quotes nothing", async () => {
    const stored = plain("hunter2");
    function fail(value) {
      throw new Error(`could not save ${value} over ${stored} for hunter2`);
    }
    const custom = createPolicy({
      cost: 5,
      formats: [{ identify: () => true, verify: () => true, upgrade: fail }],
    });
    const logins = [
      () => policy.verify("hunter2", stored, { onUpgrade: fail }),
      () => policy.verify("hunter2", stored, { onUpgrade: async (next) => fail(next) }),
      () => custom.verify("hunter2", "old", { onUpgrade() {} }),
    ];
    for (const logIn of logins) {
      const { result, warnings } = await withWarnings(logIn);
      expect([result, warnings.length]).to.eql([true, 1]);
      expect(show(warnings[0], { showHidden: true }))
        .to.include("onUpgrade")
        .and.not.to.match(/hunter2|\$2b\$/);
    }
  });

  it("end with the reason when the login is aborted meanwhile", async () => {
    const stop = new AbortController();
    const options = {
      signal: stop.signal,
      onUpgrade() {},
      onProgress: (done) => done === 1 && stop.abort("gone"),
    };
    expect(await refusal(policy.verify("a", HASH_OF_A, options))).to.equal("gone");
  });

  const start = "x".repeat(72);
  const UNPROVEN = {
    "a long password's other end": [`${start}real`, `${start}typo`, plain],
    "a long password's first 72 bytes": [`${start}real`, start, ROWS.spring],
    "a NUL": ["a\0b", "a\0b", plain],
    "what WordPress trimmed": ["word", " word\n", ROWS.wordpress],
    "a repeat under $2$": ["ab", "abab", (text) => bcrypt.hashSync(text, SALT.replace("b", ""))],
  };
  for (const [name, [real, typed, make]] of Object.entries(UNPROVEN)) {
    it(`keep the format where a match does not prove the password: ${name}`, async () => {
      const stored = make(real);
      const { ok, next } = await login(prehashing, typed, stored);
      expect(inspect(next)).to.eql({ ...inspect(stored), cost: 5 });
      expect([ok, await prehashing.verify(real, next)]).to.eql([true, true]);
      expect(await login(prehashing, typed, next)).to.eql(NO_UPGRADE);
    });
  }

  it("leave $2x$ only for ASCII", async () => {
    const asSignBugged = (hash) => hash.replace("$2b$", "$2x$");
    expect((await login(policy, "a", asSignBugged(HASH_OF_A))).next).to.match(/^\$2b\$05\$/);
    // The bug turns these three bytes and the NUL into ff ff a3 00.
    const stored = asSignBugged(plain(Buffer.from("ffffa3", "hex")));
    const [real, other] = ["4142a3", "4344a3"].map((bytes) => Buffer.from(bytes, "hex"));
    const { next } = await login(policy, other, stored);
    expect(next).to.match(/^\$2x\$05\$/);
    expect(await policy.verify(real, next)).to.equal(true);
  });

  it("are skipped where they would truncate, or be refused", async () => {
    for (const password of [`${start}more`, start, "a\0b"]) {
      const stored = ROWS.djangoSha256(password);
      expect(await login(policy, password, stored)).to.eql(NO_UPGRADE);
      expect((await login(prehashing, password, stored)).next).to.match(/^\$bcrypt-sha256\$v=2/);
    }
    bcrypt.configure({ maxCost: 4 });
    expect(await login(policy, "a", HASH_OF_A)).to.eql(NO_UPGRADE);
  });
});

describe("a hash's variant, which another system may insist on,", () => {
  const VARIANTS = ["2a", "2b", "2y"];
  const peppers = [pepper("k")];
  async function upgraded(options, stored, password = "a") {
    const { next } = await login(createPolicy({ cost: 5, ...options }), password, stored);
    const { variant, cost } = inspect(next);
    expect(await createPolicy({ cost: 4, ...options }).verify(password, next)).to.equal(true);
    return [variant, cost];
  }

  for (const variant of VARIANTS) {
    it(`is no reason to rehash ${variant}`, async () => {
      const stored = ROWS[variant]("a", 5);
      for (const each of [policy, createPolicy({ cost: 5, variant: undefined })]) {
        expect(await login(each, "a", stored)).to.eql(NO_UPGRADE);
        expect(each.needsRehash(stored)).to.equal(false);
        expect((await each.report([stored])).needsRehash).to.equal(0);
      }
    });

    it(`stays ${variant} under a higher cost, a seal or a Unicode form`, async () => {
      const weak = ROWS[variant]("a", 4);
      const sealed = await createPolicy({ peppers }).reseal(weak);
      expect(await upgraded({}, weak)).to.eql([variant, 5]);
      expect(await upgraded({}, await policy.strengthen(weak))).to.eql([variant, 5]);
      expect(await upgraded({ peppers }, weak)).to.eql([variant, 5]);
      expect(await upgraded({ peppers }, sealed)).to.eql([variant, 5]);
      expect(await upgraded({ peppers }, ROWS[variant]("a", 6))).to.eql([variant, 6]);
      const decomposed = ROWS[variant]("e\u0301", 6);
      expect(await upgraded({ normalize: "NFC" }, decomposed, "e\u0301")).to.eql([variant, 6]);
    });

    it(`becomes ${variant} where the policy names it`, async () => {
      const strict = createPolicy({ cost: 5, variant });
      for (const old of VARIANTS) {
        expect(strict.needsRehash(ROWS[old]("a", 6))).to.equal(old !== variant);
        expect(await upgraded({ variant }, ROWS[old]("a", 4))).to.eql([variant, 5]);
        if (old !== variant) {
          expect(await upgraded({ variant }, ROWS[old]("a", 6))).to.eql([variant, 6]);
        }
      }
    });
  }

  it("is 2b for a flawed variant, and wherever the format changes", async () => {
    const flawed = [
      plain("a", 5).replace("2b", "2x"),
      bcrypt.hashSync("a", "$2$05$" + SALT.slice(7)),
    ];
    for (const stored of [...flawed, `{bcrypt}${ROWS["2a"]("a", 5)}`]) {
      expect(await upgraded({}, stored)).to.eql(["2b", 5]);
    }
    for (const variant of [undefined, "2y"]) {
      expect(await upgraded({ long: "prehash", variant }, ROWS["2y"]("a"))).to.eql(["2b", 5]);
    }
  });
});
