// With one salt for everybody, each guess at a password would be tried on the whole table at once.
import { decodeBase64 } from "bcrypt-shoal";
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { times } from "../support/outcome.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const policy = createPolicy({ cost: 5, formats: legacyFormats });
const prehashing = createPolicy({ cost: 4, long: "prehash" });
const sealing = createPolicy({ cost: 4, peppers: [pepper("k")] });
const upgradeOf = async (password, stored) => (await login(policy, password, stored)).next;

const saltOf = (stored) => decodeBase64(stored.replace(/\$(?=.{31}$)/, "").slice(-53, -31), 16);
const nonceOf = (sealed) => [...Buffer.from(sealed.split("$").at(-1), "base64url").subarray(0, 12)];

/** Random bits are all set and all clear somewhere in 48 values, but for a chance of 1 in 10¹². */
function expectRandom(values, length) {
  expect(new Set(values.map(String)).size).to.equal(values.length);
  for (let at = 0; at < length; at++) {
    const everSet = values.reduce((bits, value) => bits | value[at], 0);
    const alwaysSet = values.reduce((bits, value) => bits & value[at], 255);
    expect([everSet, alwaysSet], `byte ${at}`).to.eql([255, 0]);
  }
}

describe("a policy takes 16 new random bytes for the salt", () => {
  const [long, wordpress] = ["x".repeat(80), ROWS.wordpress("a")];
  const truncated = plain(long);
  const MAKERS = {
    "of a hash": () => policy.hash("a"),
    "of a pre-hashed password": () => prehashing.hash("a"),
    "of an upgrade": () => upgradeOf("a", HASH_OF_A),
    "of an upgrade from a reader": () => upgradeOf("a", LEGACY_ROWS.ssha("a")),
    "of a truncated hash whose cost rises": () => upgradeOf(long, truncated),
    "of another format whose cost rises": () => upgradeOf(" a", wordpress),
    "of a wrapped digest": () => policy.wrap(digest("md5", "a", "hex"), { scheme: "md5" }),
    "of a strengthened legacy hash": () => policy.strengthen(LEGACY_ROWS.ssha("a")),
  };
  for (const [name, make] of Object.entries(MAKERS)) {
    it(name, async () => expectRandom((await Promise.all(times(48, make))).map(saltOf), 16));
  }
});

describe("a policy takes 12 new random bytes for the nonce", () => {
  const MAKERS = {
    "of a sealed hash": () => sealing.hash("a"),
    "of a resealed hash": () => sealing.reseal(HASH_OF_A),
    "of a hash that a login seals": async () => (await login(sealing, "a", HASH_OF_A)).next,
  };
  for (const [name, make] of Object.entries(MAKERS)) {
    it(name, async () => expectRandom((await Promise.all(times(48, make))).map(nonceOf), 12));
  }
});

describe("a policy's salts and nonces", () => {
  it("do not depend on Math.random", async () => {
    const { random } = Math;
    Math.random = () => 0.5;
    try {
      expectRandom((await Promise.all(times(48, () => policy.hash("a")))).map(saltOf), 16);
      expectRandom((await Promise.all(times(48, () => sealing.hash("a")))).map(nonceOf), 12);
    } finally {
      Math.random = random;
    }
  });
});
