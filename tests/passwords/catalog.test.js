// Every part of the product asks one catalog what a stored value is, and so gives the same answer.
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { command } from "../support/command.js";
import { HASH_OF_A } from "../support/known.js";
import { LEGACY_ROWS, argon2Reader } from "../support/legacy-rows.js";
import { NAMED_ONLY } from "../support/named-formats.js";
import { codeOf, refusal } from "../support/outcome.js";

const under = (...formats) => createPolicy({ cost: 4, formats });
const [bare, reading] = [under(), under(...legacyFormats, argon2Reader)];
const clear = under({
  identify: () => true,
  verify: (typed, text) => typed === text,
  upgrade: true,
});

describe("a format that is only named", () => {
  for (const [stored, name] of Object.entries(NAMED_ONLY)) {
    it(`is known to a policy: ${stored}`, async () => {
      for (const policy of [bare, reading]) {
        const { code, message, diagnosis } = await refusal(policy.verify("a", stored));
        expect(code).to.equal("ERR_STORED_OTHER_ALGORITHM");
        expect(diagnosis.cause).to.match(name);
        expect(diagnosis.cure).to.equal("To verify it, add a custom format to formats");
        expect((await policy.report([stored])).causes).to.eql({ [message]: 1 });
      }
      expect(await codeOf(bare.verify(stored, "hunter2"))).to.equal("ERR_STORED_SWAPPED");
      expect(await clear.verify(stored, stored)).to.equal(false);
      const custom = under({
        identify: () => true,
        verify: (typed) => typed === "a",
        upgrade: true,
      });
      expect(await custom.verify("a", stored)).to.equal(true);
    });
  }

  it("is known to the command", async () => {
    for (const [stored, name] of Object.entries(NAMED_ONLY)) {
      const [inspected, reported, hashed] = await Promise.all([
        command(["--inspect", stored]),
        command(["--report"], `${stored}\n`),
        command(["--lines", "4"], `${stored}\n`),
      ]);
      expect(inspected.stderr, stored).to.match(name);
      expect(reported.stdout, stored).to.match(name);
      expect(hashed, stored).to.include({ code: 2, stdout: "" });
      expect(hashed.stderr, stored).to.include("a hash already");
    }
  });
});

describe("a prefix before Argon2", () => {
  it("gets the same answer everywhere, in any letter case", async () => {
    const hash = await LEGACY_ROWS.argon2("a");
    const answersFor = async (stored) => [
      await reading.verify("a", stored),
      (await refusal(bare.verify("a", stored))).message,
      await codeOf(bare.verify(stored, "hunter2")),
      await clear.verify(stored, stored),
      (await command(["--inspect", stored])).stderr,
    ];
    const expected = await answersFor(hash);
    expect(expected[1]).to.include("Add argon2(verify)");
    for (const prefix of ["{Argon2}", "{ARGON2ID}", "{aRgOn2i}", "{argon2@Spring_v5}", "Argon2"]) {
      expect(await answersFor(prefix + hash), prefix).to.eql(expected);
    }
  });
});

describe("a password in clear text that starts like a format", () => {
  it("is no hash", async () => {
    const passwords = [
      ...["$2b$15off", "$2$50cents", "$strong1!", "$wrap1", "$5$off$me!", "$1$bill", "$7$money"],
      ...[
        "$y$t3m@djunct1!AndMuchMoreText",
        "$CP$is4me",
        "$bcrypt$rocks",
        "crypt:AVeryLongPassphrase2024",
      ],
      ...[
        "{SHA}dow",
        "AQAAAArgh",
        "scrypt:1234567890",
        "$S$ecret",
        "*DEADBEEFCAFEBABE",
        "md5$money",
      ],
      `x ${HASH_OF_A.slice(0, 4)}`,
    ];
    for (const password of passwords) {
      expect(await clear.verify(password, password), password).to.equal(true);
    }
  });
});
