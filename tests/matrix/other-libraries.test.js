// What docs/differences.md says of the libraries that must not be aliased.
import { promisify } from "node:util";
import nodeRs from "@node-rs/bcrypt";
import bcryptNodejs from "bcrypt-nodejs";
import * as bcryptTs from "bcrypt-ts";
import { expect } from "chai";
import { inApplication } from "../support/packed.js";

const ORDINARY = ["", "correct horse", "pä€ 😀", "a\0b", "0123456789".repeat(8)];
const HALF_EMOJI = "cut \ud83d";
const LONG = "0123456789".repeat(26);

/** Each has a way to hash, the entry that reads it, and the passwords that need a policy. */
const WRITERS = {
  "bcrypt-nodejs": {
    hash: (password) => promisify(bcryptNodejs.hash)(password, bcryptNodejs.genSaltSync(4), null),
    entry: "bcrypt-shoal",
    exception: HALF_EMOJI,
  },
  "bcrypt-ts": { hash: (password) => bcryptTs.hash(password, 4, () => {}), entry: "bcrypt-shoal" },
  "@node-rs/bcrypt": {
    hash: (password) => nodeRs.hash(password, { cost: 4 }),
    entry: "bcrypt-shoal/node-bcrypt",
  },
  "@node-rs/bcrypt, asked for $2a$,": {
    hash: (password) => nodeRs.hash(password, { cost: 4, version: "2a" }),
    entry: "bcrypt-shoal/node-bcrypt",
    exception: LONG,
  },
};

async function verifyAll(require, [entry, rows]) {
  const { createPolicy } = require("bcrypt-shoal/passwords");
  const policy = createPolicy({ cost: 4, long: "prehash", prehashes: ["plain", "node-bcrypt"] });
  const each = (verify) => Promise.all(rows.map(([password, hash]) => verify(password, hash)));
  return { entry: await each(require(entry).compare), policy: await each(policy.verify) };
}

describe("hashes from other libraries", () => {
  const passwords = [...ORDINARY, HALF_EMOJI, LONG];
  for (const [name, { hash, entry, exception }] of Object.entries(WRITERS)) {
    it(`those of ${name} verify`, async () => {
      const rows = await Promise.all(passwords.map(async (each) => [each, await hash(each)]));
      expect(await inApplication(verifyAll, { data: [entry, rows] })).to.eql({
        entry: passwords.map((password) => password !== exception),
        policy: passwords.map(() => true),
      });
    });
  }
});
