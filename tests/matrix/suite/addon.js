// The suite for the addon's API. Like conformance.js, it needs only the language.
import { calledBack, same } from "./conformance.js";

const SALT = "$2a$04$abcdefghijklmnopqrstuu";

/** Made by the addon 6.0.0. */
const KNOWN = [
  ["a", "MFdJu9yVgmagVAIC24fOZkaFqd3s9JC"],
  ["p\u00e4ss \u20ac \ud83d\ude00", "TKNOXWPQlnyHTCA8VZLN34pvuemyoNG"],
  ["cut \ud83d", "CRXkrKTJYouKbMaUJF86RCIppw4WKhq"],
];

/** The addon's key length wrapped here. */
const WRAPPED = ["0123456789".repeat(26), `${SALT}MFBtd0a4b.MgSeL6J35/Z7mJsWVo5N2`];

/** Rejects at the first fault, or resolves to the kernel. */
export async function conformAddon(bcrypt) {
  for (const [password, digest] of KNOWN) {
    const hash = SALT + digest;
    const made = [
      bcrypt.hashSync(password, SALT),
      await bcrypt.hash(password, SALT),
      await calledBack((done) => bcrypt.hash(password, SALT, done)),
    ];
    same(made, [hash, hash, hash], "the addon's hashes");
    const answers = [await bcrypt.compare(password, hash), bcrypt.compareSync("wrong", hash)];
    same(answers, [true, false], "the addon's answers");
  }
  const [long] = WRAPPED;
  const wrapping = [await bcrypt.compare(...WRAPPED), bcrypt.hashSync(long, SALT).slice(0, 4)];
  same(wrapping, [true, "$2b$"], "a long password");
  const fresh = await bcrypt.hash(Uint8Array.of(97), 5);
  same([bcrypt.getRounds(fresh), await bcrypt.compare("a", fresh)], [5, true], "a new hash");
  same(await bcrypt.compare("a", "$9$".padEnd(60, "x")), false, "an unreadable hash");
  same(await bcrypt.hash("a", "bad").catch(({ code }) => code), "ERR_BCRYPT_SALT", "a rejection");
  return bcrypt.status().kernel;
}
