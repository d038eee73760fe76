// Behind a long pepper, bcrypt reads so little of a pre-hash's result that strangers would match.
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { codeOf, refusal, times } from "../support/outcome.js";
import { salted, sha256, twice } from "../support/prehashes.js";
import { digest, plain } from "../support/rows.js";

const listing = (prehash, more) =>
  createPolicy({ cost: 4, long: "prehash", prehashes: [prehash], ...more });

/** The answers for the owner and for a stranger: true, false or an error's code. */
function answersOf(policy, stored, owner = "correct horse", stranger = "wrong donkey!") {
  const answerFor = (typed) => policy.verify(typed, stored).catch(({ code }) => code);
  return Promise.all([owner, stranger].map(answerFor));
}

const WORKS = [true, false];
const REFUSED = ["ERR_OPTIONS", "ERR_OPTIONS"];

const AFTER_PEPPER = {
  "the bare password": (password) => password,
  "a digest in hex": sha256,
  "a digest in base64": (password) => digest("sha1", password, "base64"),
  "a digest in decimal": (password) =>
    BigInt(`0x${sha256(password)}`)
      .toString()
      .slice(1),
  "a raw digest": (password) => digest("sha256", password),
  "the password in hex": (password) => Buffer.from(password).toString("hex"),
};

const behind = (pepper, step) => (password) =>
  Buffer.concat([Buffer.from(pepper), Buffer.from(step(password))]);

describe("a pepper before the password", () => {
  for (const [name, step] of Object.entries(AFTER_PEPPER)) {
    it(`may have up to 66 bytes before ${name}`, async () => {
      async function check(length) {
        const prehash = behind("p".repeat(length), step);
        const answers = await answersOf(listing(prehash), plain(prehash("correct horse")));
        expect(answers, `${length} bytes`).to.eql(length <= 66 ? WORKS : REFUSED);
      }
      await Promise.all(times(81, check));
    });
  }

  it("is refused whatever is typed, whoever the user is, and with acceptTruncated off", async () => {
    const prehash = behind("p".repeat(67), sha256);
    for (const acceptTruncated of [true, false]) {
      const policy = listing({ apply: prehash, exact: true }, { acceptTruncated });
      for (const typed of ["a", "", "x".repeat(73), Buffer.from("a")]) {
        for (const stored of [plain(prehash(typed)), null]) {
          expect(await codeOf(policy.verify(typed, stored))).to.equal("ERR_OPTIONS");
        }
      }
    }
    const { message } = await refusal(listing(prehash).verify("a", null));
    expect(message).to.match(/^A function in prehashes lets bcrypt read too little.*Fewer than 6 /);
  });

  it("is not refused because two digests happen to share a character", async () => {
    async function check(secret) {
      const prehash = behind(`${"9f".repeat(32)}::`, (password) => sha256(secret + password));
      expect(await answersOf(listing(prehash), plain(prehash("correct horse")))).to.eql(WORKS);
    }
    await Promise.all(times(100, check));
  });

  it("is judged by the bytes that change, and not by those that only follow", async () => {
    const inUtf16 = (length) => (text) => Buffer.from("p".repeat(length) + sha256(text), "utf16le");
    const checksum = (length) => (text) => sha256(text).slice(0, length);
    const CASES = [
      [inUtf16(30), WORKS],
      [inUtf16(31), REFUSED],
      [checksum(6), WORKS],
      [checksum(5), REFUSED],
      [(text) => checksum(5)(text) + "p".repeat(80), REFUSED],
    ];
    for (const [prehash, expected] of CASES) {
      expect(await answersOf(listing(prehash), plain(prehash("correct horse")))).to.eql(expected);
    }
  });

  it("is found inside a function that calls bcrypt itself", async () => {
    for (const [length, expected] of [
      [66, WORKS],
      [67, REFUSED],
      [72, REFUSED],
    ]) {
      const apply = (password, context) => twice("p".repeat(length) + password, context);
      expect(await answersOf(listing({ apply }), salted(apply, "correct horse"))).to.eql(expected);
    }
  });

  it("is found for long passwords too, where only those have it", async () => {
    const prehash = (text) => (text.length > 72 ? "p".repeat(70) + sha256(text) : text);
    const policy = listing(prehash);
    for (const [length, expected] of [
      [72, WORKS],
      [73, REFUSED],
      [72, WORKS],
    ]) {
      const [owner, stranger] = ["x".repeat(length), "y".repeat(length)];
      expect(await answersOf(policy, plain(prehash(owner)), owner, stranger)).to.eql(expected);
    }
  });

  it("is not suspected of a function that keeps only one kind of character", async () => {
    for (const unwanted of [/\D/g, /[^a-z]/g]) {
      const prehash = (text) => text.replace(unwanted, "");
      expect(await answersOf(listing(prehash), plain(prehash("a1")), "a1", "b2")).to.eql(WORKS);
    }
  });
});

describe("a pepper, in a function that refuses made-up passwords,", () => {
  const REFUSALS = { throws: () => expect.fail("no"), "gives nothing": () => "" };
  const RULES = [
    [/^\d+$/, "1234", "9999"],
    [/^[a-z]+$/, "abc", "xyz"],
    [/^.{3,12}$/, "!?#hunter2", "???hunter2"],
    [/^.{3,12}$/, "пароль", "другой"],
    [/^\p{L}+$/u, "éñé", "ñéñ"],
    [/^(?!Made)/, "hunter2", "donkey3"],
    [/^.{3,20}$/, "hunter2", "donkey3"],
    [/^.{20,}$/, "correct horse battery", "a wrong donkey battery"],
  ];

  it("is ruled out only for a result that is read whole, where no other password is taken", async () => {
    for (const [length, expected] of [
      [70, true],
      [71, "ERR_OPTIONS"],
    ]) {
      const peppered = behind("p".repeat(length), String);
      const policy = listing((typed) => (typed === "a" ? peppered(typed) : expect.fail("no")));
      expect((await answersOf(policy, plain(peppered("a")), "a"))[0]).to.equal(expected);
    }
  });

  it("still counts towards truncation", async () => {
    for (const rule of [/^x|^y/, /^.{0,20}$/]) {
      const peppered = behind("p".repeat(64), String);
      const prehash = (typed) => (rule.test(typed) ? peppered(typed) : expect.fail("no"));
      const strict = listing(prehash, { acceptTruncated: false });
      const passwords = [8, 9].map((length) => "x".repeat(length));
      const answers = passwords.map((typed) => strict.verify(typed, plain(peppered(typed))));
      expect(await Promise.all(answers)).to.eql([true, false]);
    }
  });

  for (const [how, refuse] of Object.entries(REFUSALS)) {
    it(`has the same limit, where the function ${how}`, async () => {
      for (const [rule, owner, stranger] of RULES) {
        for (const step of [String, sha256]) {
          for (const length of [0, 65, 67, 71, 72]) {
            const peppered = behind("p".repeat(length), step);
            const policy = listing((typed) => (rule.test(typed) ? peppered(typed) : refuse()));
            for (const type of [String, Buffer.from]) {
              const answers = await answersOf(
                policy,
                plain(peppered(owner)),
                type(owner),
                type(stranger),
              );
              expect(answers, `${rule} ${length}`).to.eql(length <= 66 ? WORKS : REFUSED);
            }
          }
        }
      }
    });
  }
});
