// Hashes from real programs, which any clone can check. tests/matrix/make-known-answers.js made them.
import { readFileSync } from "node:fs";
import bcrypt from "bcrypt-shoal";
import { legacyFormats } from "bcrypt-shoal/legacy";
import addonApi from "bcrypt-shoal/node-bcrypt";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { argon2Reader } from "../support/legacy-rows.js";
import { fromRoot } from "../support/paths.js";

const ANSWERS = JSON.parse(readFileSync(fromRoot("tests/known-answers.json"), "utf8"));
const formats = [...legacyFormats, argon2Reader];
const policy = createPolicy({ cost: 4, formats });

async function expectPolicyReads(answers) {
  expect(answers.length).to.be.at.least(3);
  const checks = answers.map(async ({ format, program, password, hash }) => {
    // $2x$ loses the bytes before one that is not ASCII, so the change is no first letter.
    const wrong = [...password].reverse().join("") + "!";
    const results = await Promise.all([password, wrong].map((typed) => policy.verify(typed, hash)));
    expect([policy.inspect(hash).format, ...results], program).to.eql([format, true, false]);
  });
  await Promise.all(checks);
}

describe("known answers", () => {
  for (const variant of ["2", "2a", "2b", "2x", "2y"]) {
    const answers = ANSWERS.filter(({ hash }) => hash.startsWith(`$${variant}$`));
    it(`of $${variant}$ verify under a policy`, () => expectPolicyReads(answers));

    // Only a policy reads $2x$.
    if (variant === "2x") continue;
    for (const kernel of ["wasm", "js"]) {
      it(`of $${variant}$ come from both drop-ins, on the ${kernel} kernel`, async () => {
        bcrypt.configure({ kernel });
        for (const { program, password, hash } of answers) {
          expect(bcrypt.hashSync(password, hash), program).to.equal(hash);
          expect(await bcrypt.hash(password, hash), program).to.equal(hash);
          expect(await addonApi.compare(password, hash), program).to.equal(true);
        }
      });
    }
  }

  const readers = formats.flatMap(({ schemes }) => schemes.map(({ name }) => name));
  const builtIn = [
    "django-bcrypt",
    "django-bcrypt-sha256",
    "passlib-bcrypt-sha256",
    "dovecot",
    "ldap",
  ];
  for (const name of [...builtIn, ...readers].filter((name) => name !== "django-no-password")) {
    it(`of ${name} verify`, () =>
      expectPolicyReads(ANSWERS.filter(({ format }) => format === name)));
  }
});
