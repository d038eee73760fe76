import { createDecipheriv } from "node:crypto";
import addon from "bcrypt";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { digest, hmac, pepper } from "../support/rows.js";
import { FROZEN, FROZEN_CUSTOM } from "./frozen.js";

const PASSWORD = "pässword";

describe("rows that a release stored", () => {
  it("still verify", async () => {
    const custom = {
      identify: (stored) => stored.startsWith("custom:"),
      verify: (password, stored) => stored === `custom:${password}`,
    };
    const policy = createPolicy({ cost: 4, peppers: [pepper("k1")], formats: [custom] });
    for (const stored of [...FROZEN, FROZEN_CUSTOM]) {
      expect(await policy.verify(PASSWORD, stored), stored).to.equal(true);
      expect(await policy.verify("password", stored), stored).to.equal(false);
    }
  });
});

// With none of the library's code.
describe("a second implementation of docs/stored-formats.md", () => {
  function unseal(stored) {
    const [, , , id, variant, cost, body] = stored.split("$");
    const bytes = Buffer.from(body, "base64url");
    const aes = createDecipheriv("aes-256-gcm", pepper("k1").key, bytes.subarray(0, 12));
    aes.setAAD(Buffer.from(stored.slice(0, -body.length))).setAuthTag(bytes.subarray(-16));
    const secret = Buffer.concat([aes.update(bytes.subarray(12, -16)), aes.final()]).toString();
    return { id, secret, bcrypt: `$${variant}$${cost}$${secret}` };
  }

  function opensWrapped(stored) {
    const [, scheme, order, salt = ""] = stored.split("$")[1].split(",");
    const parts = [Buffer.from(salt, "base64url"), Buffer.from(PASSWORD)];
    const old = digest(scheme, Buffer.concat(order === "sp" ? parts : parts.reverse()), "hex");
    const bcrypt = stored.slice(-60);
    return addon.compareSync(hmac("sha256", bcrypt.slice(7, 29), old), bcrypt);
  }

  it("opens wrapped rows", () => {
    const wrapped = FROZEN.filter((stored) => stored.startsWith("$wrap1"));
    expect(wrapped.map(opensWrapped)).to.eql([true, true, true]);
  });

  it("opens sealed rows", () => {
    const inner = FROZEN.filter((stored) => stored.startsWith("$seal1")).map(unseal);
    expect(addon.compareSync(PASSWORD, inner[0].bcrypt)).to.equal(true);
    const wrapped = inner.filter(({ id }) => id.startsWith("wrap1"));
    expect(wrapped.map(({ id, bcrypt }) => opensWrapped(`$${id}${bcrypt}`))).to.eql([true, true]);
    expect(unseal(FROZEN_CUSTOM)).to.include({ id: "custom", secret: `custom:${PASSWORD}` });
  });
});
