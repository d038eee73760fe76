import bcrypt from "bcrypt-shoal";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { passwords } from "../support/arbitraries.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { refusal, sleep } from "../support/outcome.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const policy = createPolicy({ cost: 5 });
const prehashing = createPolicy({ cost: 5, long: "prehash" });
const NO_UPGRADE = { ok: true, next: undefined };

describe("upgrades", () => {
  it("bring every row of a mixed table to the policy", async () => {
    for (const make of Object.values(ROWS)) {
      const stored = make("pässword");
      expect(await login(policy, "password", stored)).to.eql({ ok: false, next: undefined });
      const { ok, next } = await login(policy, "pässword", stored);
      expect([ok, policy.needsRehash(stored), policy.needsRehash(next)]).to.eql([
        true,
        true,
        false,
      ]);
      expect(next).to.match(/^\$2b\$05\$/);
      expect(bcrypt.compareSync("pässword", next)).to.equal(true);
    }
  });

  it("never lower the cost, and leave a dearer row alone", async () => {
    expect(await login(policy, "a", plain("a", 6))).to.eql(NO_UPGRADE);
    expect(policy.needsRehash(plain("a", 6))).to.equal(false);
    expect((await login(policy, "a", ROWS["2a"]("a", 6))).next).to.match(/^\$2b\$06\$/);
    expect((await login(policy, "a", ROWS.django("a", 7))).next).to.match(/^\$2b\$07\$/);
  });

  it("are awaited, and their failure is the login's", async () => {
    let saved = false;
    const save = async () => (await sleep(20), (saved = true));
    expect([await policy.verify("a", HASH_OF_A, { onUpgrade: save }), saved]).to.eql([true, true]);
    const down = new Error("the database is down");
    const onUpgrade = () => Promise.reject(down);
    expect(await refusal(policy.verify("a", HASH_OF_A, { onUpgrade }))).to.equal(down);
  });

  const start = "x".repeat(72);
  const UNPROVEN = {
    "a long password's other end": [`${start}real`, `${start}typo`, plain],
    "a long password's first 72 bytes": [`${start}real`, start, ROWS.spring],
    "a NUL": ["ab", "ab\0ab", plain],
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

  it("keep the owner in and then come to rest, after any login", () => {
    const wellFormed = passwords.filter((text) => !/\p{Surrogate}/u.test(text));
    const accents = fc.string({ unit: fc.constantFrom("e\u0301", "é", "\ufb01", "\ufdfa", "x") });
    const owners = fc.oneof(wellFormed, accents, fc.string());
    // What someone might type that can open the row without being the password.
    const typings = fc.constantFrom(
      (text) => text,
      (text) => `${text}typo`,
      (text) => ` ${text}\t`,
      (text) => `${text}\0${text}`,
      (text) => text.normalize("NFD"),
      (text) => (text.length > 72 ? text.slice(0, 72) : text),
    );
    const makers = fc.constantFrom(...Object.values(ROWS), (text, cost) =>
      createPolicy({ cost }).wrap(digest("sha1", text, "hex"), { scheme: "sha1" }),
    );
    const options = fc.record({
      cost: fc.constantFrom(4, 5),
      variant: fc.constantFrom("2a", "2b", "2y"),
      long: fc.constantFrom("reject", "prehash"),
      normalize: fc.constantFrom(undefined, "NFC", "NFKC"),
      peppers: fc.constantFrom([], [pepper("old")], [pepper("new"), pepper("old")]),
    });
    const history = fc.record({ make: makers, cost: fc.constantFrom(4, 5), sealed: fc.boolean() });

    let upgrades = 0;
    const property = fc.asyncProperty(owners, typings, history, options, async (...given) => {
      const [real, type, { make, cost, sealed }, settings] = given;
      // WordPress's owner has the trimmed password: the row never held the rest.
      fc.pre(make !== ROWS.wordpress || !/^[ \t\n\r\v\0]|[ \t\n\r\v\0]$/.test(real));
      const current = createPolicy(settings);
      let stored = await make(real, cost);
      if (sealed && settings.peppers.length > 0) {
        stored = await createPolicy({ peppers: [pepper("old")] }).reseal(stored);
      }
      const first = await login(current, type(real), stored);
      if (type(real) === real) expect(first.ok).to.equal(true);
      if (!first.next) return;
      upgrades++;
      expect(inspect(first.next).cost).to.be.at.least(cost);
      expect(await current.verify(real, first.next)).to.equal(true);
      expect(await login(current, type(real), first.next)).to.eql(NO_UPGRADE);
    });
    return fc
      .assert(property, { numRuns: 6 * fc.readConfigureGlobal().numRuns })
      .then(() => expect(upgrades).to.be.above(100));
  });
});
