// What the migration guide says of other systems, with the functions that it gives.
import { argon2, djangoPbkdf2, legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { argon2Verify } from "hash-wasm";
import { readPage } from "../support/docs.js";
import { REFERENCE, fromGuide, tableFunctions } from "../support/guide.js";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { sharedCases } from "../support/mixed-table.js";
import { refusal, skip } from "../support/outcome.js";
import { exactly, salted, sha256, twice } from "../support/prehashes.js";
import { ROWS, addSlashes, digest, login, pepper, plain } from "../support/rows.js";

const verifyArgon2 = (hash, password) => argon2Verify({ hash, password });
const under = (options) => createPolicy({ cost: 4, long: "prehash", ...options });
const listing = (...prehashes) => under({ prehashes });

async function expectOnlyOwner(policy, password, stored) {
  const { ok, next = stored } = await login(policy, password, stored);
  const answers = [
    ok,
    await policy.verify(password, next),
    await policy.verify(`x${password}`, stored),
  ];
  expect(answers, stored).to.eql([true, true, false]);
}

describe("the migration guide's functions", () => {
  let guide;
  before(async () => (guide = await tableFunctions()));

  it("read what their systems store", async () => {
    const { phpTrim, wordPress, phpBB, woltLab, argon2After, meteorArgon2 } = guide;
    const argon2Of = (step) => under({ formats: [argon2After(step, verifyArgon2)] });
    const meteor = under({ formats: [meteorArgon2(verifyArgon2)] });
    const CASES = [
      [listing(phpTrim), "\va\f\u00a0 \n", plain("a\f\u00a0")],
      [listing(wordPress, phpTrim), ` it's "a\\b" `, plain(addSlashes(`it's "a\\b"`))],
      [listing(wordPress, phpTrim), "it's", plain("it's")],
      [listing(phpBB), ` <e\u0301&"'> `, plain("&lt;\u00e9&amp;&quot;'&gt;")],
      [argon2Of(phpBB), "tom&jerry", await LEGACY_ROWS.argon2("tom&amp;jerry")],
      [argon2Of(phpTrim), "hunter2 ", await LEGACY_ROWS.argon2("hunter2")],
      [listing(woltLab), "a", salted(twice, "a")],
      [meteor, "é\u{1f434}", await LEGACY_ROWS.argon2(sha256("é\u{1f434}"))],
      [
        meteor,
        "é\u{1f434}",
        await LEGACY_ROWS.argon2(sha256(Buffer.from("c3a9eda0bdedb0b4", "hex"))),
      ],
    ];
    for (const row of CASES) await expectOnlyOwner(...row);
  });

  it("read WoltLab's prefixed hashes, as the table and the error advise", async () => {
    const policy = listing(guide.woltLab);
    const stored = `Bcrypt:${ROWS["2y"]("a")}`;
    const { message } = await refusal(policy.verify("a", stored));
    const [, prefix, replacement] = /Replace (\S+) with (\S+)/.exec(message);
    expect(readPage(REFERENCE)).to.include(`replace \`${prefix}\` with \`${replacement}\``);
    await expectOnlyOwner(policy, "a", stored.replace(prefix, replacement));
  });

  it("read WordPress's MD5 after the changelog's renaming, which breaks no seal", async () => {
    const heading = "Renaming the scheme of WordPress's digests";
    const { renamed } = await fromGuide(heading, ["renamed"], "CHANGELOG.md");
    const wrapped = await under().wrap(digest("md5", "it\\'s", "hex"), { scheme: "md5" });
    const policy = under({ digests: { wordPressMd5: guide.wordPressMd5 }, peppers: [pepper("k")] });
    for (const stored of [wrapped, await under({ cost: 5 }).strengthen(wrapped)]) {
      await expectOnlyOwner(policy, "it's", renamed(stored));
      const sealed = await policy.reseal(stored);
      expect(renamed(sealed)).to.equal(sealed);
    }
  });

  it("wrap WordPress's MD5", async () => {
    const policy = under({ digests: { wordPressMd5: guide.wordPressMd5 } });
    const old = digest("md5", "it\\'s é", "hex");
    await expectOnlyOwner(policy, "it's é ", await policy.wrap(old, { scheme: "wordPressMd5" }));
  });

  it("give the answers in ../shared/cases", async function () {
    const { cases } = sharedCases("other-systems") ?? skip(this, "../shared/cases is absent");
    const { phpTrim, wordPress, phpBB, wordPressMd5, meteorArgon2 } = guide;
    const OPTIONS = {
      "phpBB bcrypt": { prehashes: [phpBB] },
      "Meteor bcrypt": { prehashes: ["meteor"] },
      "Meteor argon2": { formats: [meteorArgon2(verifyArgon2)] },
      "WordPress, bare": { prehashes: [wordPress] },
      "WordPress old MD5": { digests: { wordPressMd5 } },
      Drupal: { prehashes: [phpTrim] },
      Bun: { prehashes: ["bun"] },
    };
    const ANSWERS = [
      [/no reader/, /^(?!.*(damaged|Add)).*a format with no reader/],
      [/^true|how to wrap/, /^true$/],
      [/^false/, /^false$/],
      [/combined/, /phpBB's combined hash/],
      [
        /today/,
        /^The stored hash is not bcrypt but scrypt\. To verify it, add a custom format to formats$/,
      ],
      [/neither Django/, /^The stored(?!.*(Django|wrap))/],
      [/names the scheme/, /^(?!.*wrap).*CRAM-MD5/],
      [/letter case/, /letter case/],
    ];
    const formats = [...legacyFormats, argon2(verifyArgon2)];
    for (const { what, password, stored, right } of cases) {
      const [, options] = Object.entries(OPTIONS).find(([start]) => what.startsWith(start)) ?? [];
      const renamed = stored.replace("$wrap1,md5$", () => "$wrap1,wordPressMd5$");
      const answer = under({ formats, ...options }).verify(password, renamed);
      const [, expected] = ANSWERS.find(([pattern]) => pattern.test(right));
      expect(await answer.then(String, ({ message }) => message), what).to.match(expected);
    }
  });

  it("are all that the table names, beside the library's own", () => {
    const page = readPage(REFERENCE);
    const names = page.match(/(?<=prehashes: \[)"?[\w-]+/g);
    for (const name of names) {
      expect(
        () => listing(name.startsWith('"') ? name.slice(1) : guide[name]),
        name,
      ).not.to.throw();
    }
    expect(names.length).to.be.above(8);
  });
});

describe("the migration guide's steps", () => {
  it("for Devise leave a table from which no guess can be confirmed", async () => {
    Object.assign(process.env, { DEVISE_PEPPER: "9f".repeat(64), PEPPER_1: "01".repeat(32) });
    const { passwords, devise } = await fromGuide("A pre-hash with a secret", [
      "passwords",
      "devise",
    ]);
    const thief = listing("plain");
    const isCracked = (password, stored) => thief.verify(password, stored).catch(() => false);

    // bcrypt never reached Devise's pepper behind the long one.
    for (const password of ["correct horse", "x".repeat(72)]) {
      const old = plain(devise(password));
      const { next } = await login(passwords, password, old);
      for (const stored of [next, await passwords.reseal(old), await passwords.hash(password)]) {
        expect([
          await passwords.verify(password, stored),
          await isCracked(password, stored),
        ]).to.eql([true, false]);
      }
      const unpeppered = await login(listing(exactly(devise)), password, old);
      expect(await isCracked(password, unpeppered.next ?? old)).to.equal(true);
    }
    const unasked = await login(under({ cost: 5, prehashes: [devise] }), "a", plain(devise("a")));
    expect([unasked.next.slice(0, 7), await isCracked("a", unasked.next)]).to.eql([
      "$2b$05$",
      false,
    ]);
  });

  describe("for removing a reader", () => {
    const clear = { identify: () => true, verify: (typed, text) => typed === text, upgrade: true };
    const options = { cost: 4, peppers: [pepper("k")] };
    const withFormats = (...formats) => createPolicy({ ...options, formats });
    let canRemove;
    before(async () => {
      ({ canRemove } = await fromGuide("Removing what no hash needs", ["canRemove"], REFERENCE));
    });

    it("keep one that a format for clear text would hide, until its last hash is upgraded", async () => {
      const reader = djangoPbkdf2();
      const policy = withFormats(reader, clear);
      const old = LEGACY_ROWS.django("a");
      const others = [plain("a"), "in clear", null, LEGACY_ROWS.ssha("a")];
      expect((await withFormats(clear).report([old])).unreadable).to.eql({});
      const strengthened = await withFormats(reader).strengthen(old);
      for (const stored of [old, btoa(old), await policy.reseal(old), strengthened]) {
        expect(await canRemove(reader, options, [...others, stored]), stored).to.equal(false);
        const { next } = await login(policy, "a", stored);
        expect(await canRemove(reader, options, [...others, next]), stored).to.equal(true);
        expect(await withFormats(clear).verify("a", next)).to.equal(true);
      }
      expect(await canRemove(clear, options, others)).to.equal(false);
      expect(await canRemove(clear, options, [plain("a"), null])).to.equal(true);
    });

    it("keep each of two Argon2 readers while any Argon2 hash is left", async () => {
      const readers = [argon2(verifyArgon2), argon2(verifyArgon2, { maxMemoryKiB: 1 })];
      const old = await LEGACY_ROWS.argon2("a");
      for (const reader of readers) {
        for (const stored of [old, await withFormats(...readers).reseal(old)]) {
          expect(await canRemove(reader, options, [plain("a"), stored])).to.equal(false);
        }
        expect(await canRemove(reader, options, [plain("a")])).to.equal(true);
      }
    });

    it("show a pepper, digest or pre-hash that a format for clear text would hide", async () => {
      const digests = { mine: sha256 };
      const wrapped = await under({ digests }).wrap(sha256("a"), { scheme: "mine" });
      const sealed = await withFormats().hash("a");
      const hashes = [wrapped, sealed, plain(sha256("a"))].map(btoa);
      const { unreadable, formats } = await under({ formats: [] }).report(hashes);
      expect(unreadable).to.eql({ ERR_DIGEST_UNKNOWN: 1, ERR_PEPPER_UNKNOWN: 1 });
      expect(formats).to.eql({ bcrypt: 1 });
    });
  });

  it("let a system that trims or folds upgrade", async () => {
    const tidy = (password) => password.trim().toLowerCase();
    const stored = plain(sha256("hunter2"));
    const inside = listing((password) => sha256(tidy(password)));
    expect(await login(inside, " Hunter2", stored)).to.eql({ ok: true, next: undefined });
    const { next } = await login(listing(exactly(sha256)), tidy(" Hunter2"), stored);
    expect(await under().verify(tidy("HUNTER2 "), next)).to.equal(true);
  });
});
