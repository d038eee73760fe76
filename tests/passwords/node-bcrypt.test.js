// The named pre-hash that reads what the native addon stored.
import addon from "bcrypt";
import bcrypt from "bcrypt-shoal";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { addonBuffers, addonTexts, repeatsAfterNul } from "../support/arbitraries.js";
import { SALT } from "../support/known.js";
import { login, pepper } from "../support/rows.js";

const listing = (prehashes, more) => createPolicy({ cost: 5, long: "prehash", prehashes, ...more });
const made = (password, variant) => addon.hashSync(password, SALT.replace("2b", variant));

const HALF_EMOJI = "cut \ud83d";
const WRAPS = "0123456789".repeat(26);

describe('the pre-hash "node-bcrypt"', () => {
  const policy = listing(["node-bcrypt"]);

  it("reads the two dialects that plain bcrypt does not", async () => {
    for (const [password, variant] of [
      [HALF_EMOJI, "2b"],
      [WRAPS, "2a"],
    ]) {
      const stored = made(password, variant);
      expect(await listing(["plain"]).verify(password, stored)).to.equal(false);
      expect(await policy.verify(password, stored)).to.equal(true);
      expect(await policy.verify(`x${password}`, stored)).to.equal(false);
    }
  });

  it("upgrades an ordinary password, and only raises the cost for one in doubt", async () => {
    const formatAfter = async (password, variant) => {
      const { next } = await login(policy, password, made(password, variant));
      expect(inspect(next).cost).to.equal(5);
      return next.split("$")[1];
    };
    expect(await formatAfter("pässword 😀", "2a")).to.equal("bcrypt-sha256");
    expect(await formatAfter(HALF_EMOJI, "2b")).to.equal("2b");
    expect(await formatAfter("cut \ufffd", "2b")).to.equal("2b");
    expect(await formatAfter(WRAPS, "2a")).to.equal("2a");
  });

  it("keeps the owner in after another spelling of the same key logged in", async () => {
    const CASES = [
      [HALF_EMOJI, "2b", ["cut \ud83e", "cut \ufffd", Buffer.from("cut \ufffd")]],
      [WRAPS, "2a", ["01234".repeat(15).slice(0, 72), `01234${"x".repeat(255)}`]],
      [WRAPS, "2", ["0123"]],
    ];
    for (const prehashes of [["node-bcrypt"], ["plain", "node-bcrypt"], ["node-bcrypt", "plain"]]) {
      for (const [real, variant, typings] of CASES) {
        for (const typed of typings) {
          const stored = made(real, variant);
          const { ok, next = stored } = await login(listing(prehashes), typed, stored);
          expect([ok, await listing(prehashes).verify(real, next)]).to.eql([true, true]);
        }
      }
    }
  });

  it("refuses a wrapped password where truncated ones are refused", async () => {
    const strict = listing(["node-bcrypt"], { acceptTruncated: false });
    expect(await strict.verify(WRAPS, made(WRAPS, "2a"))).to.equal(false);
    expect(await strict.verify(HALF_EMOJI, made(HALF_EMOJI, "2a"))).to.equal(true);
  });

  it("reads a table that bcryptjs wrote to as well, beside plain", async () => {
    const both = listing(["node-bcrypt", "plain"]);
    const stored = bcrypt.hashSync(HALF_EMOJI, 4);
    expect(await policy.verify(HALF_EMOJI, stored)).to.equal(false);
    expect(await both.verify(HALF_EMOJI, stored)).to.equal(true);
  });

  it("logs in every owner, before and after strengthening, a pepper and an upgrade", () => {
    const sealing = listing(["node-bcrypt"], { peppers: [pepper("k")] });
    async function check(password, variant, isStrengthened) {
      fc.pre(!repeatsAfterNul(password));
      const old = made(password, variant);
      const stored = isStrengthened ? await sealing.strengthen(old) : old;
      const { ok, next = stored } = await login(sealing, password, stored);
      expect(ok).to.equal(true);
      expect(await login(sealing, password, next)).to.eql({ ok: true, next: undefined });
    }
    const passwords = fc.oneof(addonTexts, addonBuffers);
    const variants = fc.constantFrom("2a", "2b", "2");
    return fc.assert(fc.asyncProperty(passwords, variants, fc.boolean(), check));
  });
});
