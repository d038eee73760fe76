import { createDecipheriv, pbkdf2Sync, scryptSync } from "node:crypto";
import addon from "bcrypt";
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { argon2Reader } from "../support/legacy-rows.js";
import { digest, hmac, pepper } from "../support/rows.js";
import { FROZEN, FROZEN_CUSTOM, FROZEN_LEGACY } from "./frozen.js";

const PASSWORD = "pässword";

describe("rows that a release stored", () => {
  it("still verify", async () => {
    const custom = {
      identify: (stored) => stored.startsWith("custom:"),
      verify: (password, stored) => stored === `custom:${password}`,
    };
    const formats = [custom, ...legacyFormats, argon2Reader];
    const policy = createPolicy({ cost: 4, peppers: [pepper("k1")], formats });
    for (const stored of [...FROZEN, FROZEN_CUSTOM, ...FROZEN_LEGACY]) {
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

  /** For the two labels that start with `bcrypt` and with `django-pbkdf2`. */
  function opensStrengthened(label, bcrypt) {
    const [, firstCost, id, algorithm, iterations, oldSalt] = label.split(",");
    const salt = bcrypt.slice(7, 29);
    const step = (key, cost) => addon.hashSync(key, `$2b$0${Number(cost)}$${salt}`).slice(29);
    let key = PASSWORD;
    if (id === "django-pbkdf2") {
      const old = pbkdf2Sync(key, Buffer.from(oldSalt, "base64url"), +iterations, 32, algorithm);
      key = hmac("sha256", salt, old.toString("base64url"));
    }
    let result = step(key, firstCost);
    for (let cost = +firstCost; cost < +bcrypt.slice(4, 6); cost++) result = step(result, cost);
    return result === bcrypt.slice(29);
  }

  it("opens strengthened rows, sealed or not", () => {
    const known = /\$strong1,\d\d,(bcrypt|django-pbkdf2)/;
    const answers = [...FROZEN, ...FROZEN_LEGACY]
      .filter((stored) => known.test(stored))
      .map((stored) => {
        if (stored.startsWith("$seal1"))
          return opensStrengthened(unseal(stored).id, unseal(stored).bcrypt);
        return opensStrengthened(stored.split("$")[1], stored.slice(-60));
      });
    expect(answers).to.eql(Array(6).fill(true));
  });

  it("opens a sealed legacy row", () => {
    const { id, secret } = unseal(FROZEN_LEGACY[1]);
    const [, algorithm, iterations, salt] = id.split(",");
    const old = pbkdf2Sync(PASSWORD, Buffer.from(salt, "base64url"), +iterations, 32, algorithm);
    expect(secret).to.equal(old.toString("base64url"));
  });

  it("derives the other legacy digests that Node has the parts for", () => {
    const DERIVE = {
      "better-auth": (_, __, salt) =>
        scryptSync(PASSWORD.normalize("NFKC"), salt.toString("hex"), 64, {
          N: 16384,
          r: 16,
          p: 1,
          maxmem: 2 ** 26,
        }),
      "aspnet-identity": (algorithm, iterations, salt) =>
        pbkdf2Sync(PASSWORD, salt, +iterations, +algorithm.split("-")[1], algorithm.split("-")[0]),
      "ldap-digest": (algorithm, _, salt) =>
        digest(algorithm, Buffer.concat([Buffer.from(PASSWORD), salt])),
    };
    for (const [format, derive] of Object.entries(DERIVE)) {
      const { id, secret } = unseal(
        FROZEN_LEGACY.find((row) => row.startsWith(`$seal1$k1$${format}`)),
      );
      const [, algorithm, iterations, salt] = id.split(",");
      expect(
        derive(algorithm, iterations, Buffer.from(salt, "base64url")).toString("base64url"),
      ).to.equal(secret);
    }
  });

  it("opens sealed rows", () => {
    const inner = FROZEN.filter((stored) => stored.startsWith("$seal1")).map(unseal);
    expect(addon.compareSync(PASSWORD, inner[0].bcrypt)).to.equal(true);
    const wrapped = inner.filter(({ id }) => id.startsWith("wrap1"));
    expect(wrapped.map(({ id, bcrypt }) => opensWrapped(`$${id}${bcrypt}`))).to.eql([true, true]);
    expect(unseal(FROZEN_CUSTOM)).to.include({ id: "custom", secret: `custom:${PASSWORD}` });
  });
});
