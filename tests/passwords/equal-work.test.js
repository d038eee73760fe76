// Counts iterations. The benchmark has the clock.
import { argon2, legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { engine } from "../support/engine.js";
import { MADE } from "../support/mixed-table.js";
import { ROWS, digest, pepper, plain } from "../support/rows.js";

/** The iterations of each job. */
async function jobsOfFailure(policy, password, stored, answer = false) {
  const { run } = engine;
  const jobs = [];
  engine.run = (input, options) => {
    jobs.push(input.iterations);
    return run.call(engine, input, options);
  };
  try {
    expect(await policy.verify(password, stored).catch(({ name }) => name)).to.equal(answer);
    return jobs;
  } finally {
    delete engine.run;
  }
}

async function workOfFailure(...args) {
  return (await jobsOfFailure(...args)).reduce((sum, iterations) => sum + iterations, 0);
}

describe("the work of a failed login", () => {
  const LONG = "x".repeat(80);
  const formats = [{ identify: (text) => text === "custom", verify: () => false, upgrade: true }];
  const THREE = ["bun", "plain", "sha256-hex"];
  const CASES = [
    ["plain text", {}, "wrong", 1],
    ["text that normalising leaves alone", { normalize: "NFC" }, "wrong", 1],
    ["text that normalising changes", { normalize: "NFC" }, "e\u0301", 2],
    ["a long password", { acceptTruncated: false }, LONG, 1],
    ["pre-hashes", { long: "prehash", prehashes: ["bun", "plain", (text) => `${text}!`] }, "x", 3],
    ["both", { long: "prehash", prehashes: ["bun", "plain"], normalize: "NFKC" }, "\ufb01", 4],
    ["text that Latin-1 lacks", { long: "prehash", prehashes: ["latin1", "plain"] }, "€", 2],
    ["the addon's dialects", { long: "prehash", prehashes: ["node-bcrypt"] }, "\ud83d", 1],
    ["Meteor's one encoding", { long: "prehash", prehashes: ["meteor"] }, "é", 1],
    ["Meteor's two", { long: "prehash", prehashes: ["meteor", "bun"] }, "\u{1f434}", 3],
    ["WordPress's second spelling", {}, "it's", 2],
    ["that, among three pre-hashes", { long: "prehash", prehashes: THREE }, "it's", 3],
    ["that, for both Unicode forms", { normalize: "NFC" }, "e\u0301\\", 4],
  ];

  for (const [name, options, password, tries] of CASES) {
    it(`is the same for nobody and for any row up to the policy's cost: ${name}`, async () => {
      const policy = createPolicy({ cost: 6, peppers: [pepper("k")], formats, ...options });
      const rows = [
        null,
        undefined,
        "custom",
        await policy.hash("right"),
        await policy.wrap(digest("md5", "right", "hex"), { scheme: "md5" }),
        plain(LONG, 5),
        await policy.strengthen(plain("right", 4)),
        await policy.strengthen(ROWS.wordpress("right", 5)),
        ...Object.values(ROWS).flatMap((make) => [make("right", 4), make("right", 6)]),
      ];
      for (const row of rows) {
        expect(await workOfFailure(policy, password, row), row).to.equal(tries * 2 ** 6);
      }
    });
  }

  for (const [password, tries] of Object.entries({ wrong: 1, "a&b": 2, " it's ": 3 })) {
    it(`is the same for every legacy hash, strengthened or not: ${tries} spellings`, async () => {
      const policy = createPolicy({ cost: 5, formats: legacyFormats });
      const byFormat = new Map(MADE.map(({ format, hash }) => [format, hash]));
      for (const format of ["argon2", "dovecot"]) byFormat.delete(format);
      const hashes = [...byFormat.values(), "!no password"];
      const strengthened = await Promise.all(hashes.map((hash) => policy.strengthen(hash)));
      for (const row of [null, ...hashes, ...strengthened]) {
        expect(await workOfFailure(policy, password, row), row).to.equal(tries * 2 ** 5);
      }
    });
  }

  it("is the same where it ends in an error", async () => {
    const fail = () => expect.fail("no");
    const formats = [
      argon2(fail),
      { identify: () => true, verify: (_, text) => text === "x" && fail(), upgrade: true },
    ];
    const policy = createPolicy({ cost: 6, long: "prehash", prehashes: [btoa, "plain"], formats });
    const FAILURES = [
      [null, "InvalidCharacterError"],
      [plain("right"), "InvalidCharacterError"],
      [btoa(plain("right")), "InvalidCharacterError"],
      [await policy.hash("right"), false],
      [MADE.find(({ format }) => format === "argon2").hash, "AssertionError"],
      ["x", "AssertionError"],
      [plain("right").slice(0, 50), false],
      [`{bcrypt}$2b$04$abcdefghijklmnopqrstuu${"ghijklmnopqrstu".repeat(2)}u`, "PasswordError"],
    ];
    for (const [row, answer] of FAILURES) {
      expect(await workOfFailure(policy, "пароль", row, answer), row).to.equal(2 * 2 ** 6);
    }
  });

  it("is as many jobs as docs/security.md says", async () => {
    const count = async (options, stored) =>
      (await jobsOfFailure(createPolicy({ cost: 7, ...options }), "x", stored)).length;
    const three = { long: "prehash", prehashes: THREE };
    expect([await count({}, null), await count({}, plain("a"))]).to.eql([1, 2]);
    expect([await count(three, null), await count(three, plain("a"))]).to.eql([3, 6]);
    expect(await count({}, await createPolicy({ cost: 7 }).strengthen(plain("a", 5)))).to.equal(3);
  });

  it("is a dearer row's own", async () => {
    expect(await workOfFailure(createPolicy({ cost: 4 }), "x", plain("right", 7))).to.equal(2 ** 7);
  });
});
