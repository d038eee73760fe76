// Each reader against what the real programs write today. tests/legacy/made.json has a sample.
import { verify as verifyInRust } from "@node-rs/argon2";
import { verify as verifyInC } from "argon2";
import { expect } from "chai";
import { argon2, legacyFormats } from "../../dist/built-by-npm-ci-in-the-clone/legacy.mjs";
import { createPolicy } from "../../dist/built-by-npm-ci-in-the-clone/passwords.mjs";
import { login } from "../support/rows.js";
import { WRITERS } from "./support/writers.js";

// The lengths pass the blocks of MD5 and of SHA-512.
const PASSWORDS = ["a", `päss €😀 '"<&>\\ $1`, " padded ", "a long passphrase, ".repeat(8)];

const under = (verify) =>
  createPolicy({ cost: 6, long: "prehash", formats: [...legacyFormats, argon2(verify)] });

describe("the legacy readers, and the real programs", () => {
  for (const [format, programs] of Object.entries(WRITERS)) {
    for (const [program, write] of Object.entries(programs)) {
      it(`${program} is read as ${format}`, async () => {
        const policy = under(verifyInC);
        for (const password of PASSWORDS) {
          const stored = await write(password);
          expect((await policy.report([stored])).formats, stored).to.eql({ [format]: 1 });
          const { ok, next } = await login(policy, password, stored);
          expect([ok, await policy.verify(password, next ?? stored)], stored).to.eql([true, true]);
          expect(await policy.verify(`!${password}`, stored), stored).to.equal(false);
          if (format !== "argon2") continue;
          expect([next, await under(verifyInRust).verify(password, stored)]).to.eql([
            undefined,
            true,
          ]);
        }
      });
    }
  }
});
