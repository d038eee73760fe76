// Each rule that holds back an upgrade, on both sides of its boundary.
import { hashSync } from "bcrypt-shoal";
import { argon2, legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { SALT } from "../support/known.js";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { exactly, sha256 } from "../support/prehashes.js";
import { ROWS, digest, login, plain } from "../support/rows.js";

/** A hash gets a new format, or the same at a higher cost, or stays as it is. */
const [UPGRADED, COPIED, KEPT] = ["upgraded", "copied", "kept"];

async function outcomeOf(options, password, stored) {
  const policy = createPolicy({ cost: 5, long: "prehash", ...options });
  const { ok, next } = await login(policy, password, stored);
  expect(ok, "the login").to.equal(true);
  if (!next) return KEPT;
  expect(await policy.verify(password, next), "the next login").to.equal(true);
  return inspect(next).format === "passlib-bcrypt-sha256" ? UPGRADED : COPIED;
}

/** Each case has the options, the typed password, a function that makes the hash, and the outcome. */
function describeCases(title, cases) {
  describe(title, () => {
    for (const [name, [options, password, make, expected]] of Object.entries(cases)) {
      it(`is ${expected} ${name}`, async () => {
        expect(await outcomeOf(options, password, await make(password))).to.equal(expected);
      });
    }
  });
}

const x = (length) => "x".repeat(length);
const original = (key) => hashSync(key, SALT.replace("2b", "2"));
const rawSha = (name) => (password) => digest(name, password);

describeCases("a plain hash", {
  "for 71 bytes": [{}, x(71), plain, UPGRADED],
  "for 72 bytes": [{}, x(72), plain, COPIED],
  "for a password that repeats itself": [{}, "abab", plain, UPGRADED],
  "under $2$ for one letter": [{}, "a", original, UPGRADED],
  "under $2$ for a repeat that breaks off": [{}, "abcab", original, UPGRADED],
  "under $2$ for a repeat that ends otherwise": [{}, `${x(70)}y`, original, UPGRADED],
  "under $2$ for a doubled letter": [{}, "aa", original, COPIED],
  "under $2$ for a doubled word": [{}, "abcabc", original, COPIED],
});

/** The policy lists `prehash`, exact, after any `others`, and it made the hash. */
function through(prehash, password, expected, { others = [], hash = plain } = {}) {
  const prehashes = [...others, exactly(prehash)];
  return [{ prehashes }, password, (typed) => hash(prehash(typed)), expected];
}

const peppered =
  (before, after, step = String) =>
  (text) =>
    x(before) + step(text) + "p".repeat(after);
const digestsLongOnes = (text) => (text.length > 72 ? sha256(text) : text);

describeCases("a hash from an exact function", {
  "where a result that is cut has the password in its first 63 bytes": through(
    peppered(56, 20),
    "hunter2",
    UPGRADED,
  ),
  "where the password reaches the 64th": through(peppered(57, 20), "hunter2", COPIED),
  "where a digest starts in the first 64 bytes": through(
    peppered(63, 0, sha256),
    "hunter2",
    UPGRADED,
  ),
  "where a digest starts later": through(peppered(64, 0, sha256), "hunter2", COPIED),
  "where a result of 71 bytes is read whole": through(peppered(64, 0), "hunter2", UPGRADED),
  "where a result has 72 bytes, and the password is near its end": through(
    peppered(64, 1),
    "hunter2",
    COPIED,
  ),
  "for a password with a NUL": through(sha256, "a\0b", COPIED),
  "under $2$ where the result repeats itself": through(String, "abab", COPIED, { hash: original }),
  "for a password that could be its digest of a long one": through(
    digestsLongOnes,
    sha256("a"),
    COPIED,
  ),
  "for the only password that it takes": through(
    (text) => (text === "a" ? sha256(text) : expect.fail("no")),
    "a",
    UPGRADED,
  ),
  "for a password that it leaves alone": through(digestsLongOnes, "hunter2", UPGRADED),
  "for a digest that it digests again": through(sha256, sha256("a"), UPGRADED),
});

const beside = (name) => ({ others: [name] });
const adding = (end) => (text) => text + end;

describeCases("a hash from an exact function, beside a named pre-hash,", {
  "where it adds 3 bytes to what plain bcrypt would take": through(
    adding("123"),
    "hunter2",
    COPIED,
    beside("plain"),
  ),
  "where it adds 4": through(adding("1234"), "hunter2", UPGRADED, beside("plain")),
  "where Bun could have made its 64 raw bytes": through(
    rawSha("sha512"),
    "a",
    COPIED,
    beside("bun"),
  ),
  "where Bun could have had its result typed": through(adding("!"), "a", COPIED, beside("bun")),
  "where Bun could not have made its 32 raw bytes": through(
    rawSha("sha256"),
    "a",
    UPGRADED,
    beside("bun"),
  ),
  "where Bun could not have made its digest in hex": through(sha256, "a", UPGRADED, beside("bun")),
  "where its result could be Latin-1": through(rawSha("sha256"), "a", COPIED, beside("latin1")),
  "where its result could be typed in Latin-1": through(adding("!"), "a", COPIED, beside("latin1")),
  "where its result is a digest in ASCII": through(sha256, "a", UPGRADED, beside("latin1")),
});

const listing = (...prehashes) => ({ prehashes });
const inLatin1 = (text) => plain(Buffer.from(text, "latin1"));

describeCases("a hash from a named pre-hash", {
  "for Bun's short password": [listing("bun"), "a", plain, UPGRADED],
  "for 64 bytes of text under Bun": [listing("bun"), x(64), plain, UPGRADED],
  "for 64 bytes that could be Bun's digest": [
    listing("bun"),
    Buffer.alloc(64, 0xff),
    plain,
    COPIED,
  ],
  "for 63 such bytes": [listing("bun"), Buffer.alloc(63, 0xff), plain, UPGRADED],
  "for 72 bytes, which Bun does not digest": [listing("bun"), x(72), plain, COPIED],
  "for 73, which it does": [
    listing("bun"),
    x(73),
    (text) => plain(digest("sha512", text)),
    UPGRADED,
  ],
  "for the last letter of Latin-1": [listing("latin1"), "aÿ", inLatin1, UPGRADED],
  ...Object.fromEntries(
    Object.entries({
      "sha256-hex": 64,
      meteor: 64,
      "bcrypt-net-sha256": 44,
      "bcrypt-net-sha384": 64,
    }).flatMap(([name, length]) => [
      [
        `for a password as long as the digest of ${name}`,
        [listing("plain", name), x(length), plain, COPIED],
      ],
      [
        `for one that is longer than that of ${name}`,
        [listing("plain", name), x(length + 1), plain, UPGRADED],
      ],
    ]),
  ),
});

const besidePlain = (apply) => listing("plain", { apply });

describeCases("a plain hash, beside a function that gets the salt,", {
  "if that ignores it": [besidePlain(sha256), "a", plain, COPIED],
  "if that reads only the cost": [
    besidePlain((text, { salt }) => text + salt.slice(0, 7)),
    "a",
    plain,
    KEPT,
  ],
  "if that reads only the salt": [
    besidePlain((text, { salt }) => text + salt.slice(7)),
    "a",
    plain,
    KEPT,
  ],
  "if that throws, but is a bare function, which gets no salt": [
    listing("plain", btoa),
    "пароль",
    plain,
    COPIED,
  ],
  "if that throws": [besidePlain(() => expect.fail("no")), "a", plain, KEPT],
});

const wrapping = (scheme) => (text) =>
  createPolicy({ cost: 4 }).wrap(digest(scheme, text, "hex"), { scheme });

describeCases("a hash in another format", {
  "for a wrapped MD5": [{}, "a", wrapping("md5"), UPGRADED],
  "for a wrapped SHA-1": [{}, "a", wrapping("sha1"), UPGRADED],
  "for a wrapped SHA-256": [{}, "a", wrapping("sha256"), UPGRADED],
  "for passlib's version 1": [{}, "a", ROWS.passlib1, UPGRADED],
  "for a space at the end, which WordPress trimmed": [{}, "a ", ROWS.wordpress, COPIED],
  "for only spaces, which WordPress trimmed": [{}, "  ", ROWS.wordpress, COPIED],
});

const clear = { identify: () => true, verify: (typed, text) => typed === text, upgrade: true };
const accepting = (verify, upgrade) => ({ identify: () => true, verify, upgrade });
const withReaders = (format) => ({ formats: [...legacyFormats, format] });
const fail = () => expect.fail("no");

describeCases("a value that a custom format identifies", {
  "where the other format does not match": [
    withReaders(accepting(() => false, false)),
    "a",
    LEGACY_ROWS.ssha,
    UPGRADED,
  ],
  "where the other format throws": [
    withReaders(accepting(fail, false)),
    "a",
    LEGACY_ROWS.ssha,
    UPGRADED,
  ],
  "where the other format matches, and may upgrade": [
    withReaders(accepting(() => true, true)),
    "a",
    LEGACY_ROWS.ssha,
    UPGRADED,
  ],
  "where the other format matches, and may not": [
    withReaders(accepting(() => true, false)),
    "a",
    LEGACY_ROWS.ssha,
    KEPT,
  ],
  "where a reader refuses its work factor": [
    withReaders(accepting(() => true, true)),
    "a",
    (text) => LEGACY_ROWS.django(text).replace("$2$", "$999999999$"),
    UPGRADED,
  ],
  "where it is Argon2 too": [
    { formats: [argon2(() => true), clear] },
    "a",
    LEGACY_ROWS.argon2,
    KEPT,
  ],
  "where it is bcrypt too, and the password is long": [
    { formats: [clear] },
    x(80),
    (text) => btoa(plain(text)),
    KEPT,
  ],
  "where it is in clear, with a line end": [{ formats: [clear] }, "a", () => "a\n", UPGRADED],
  "where it is a padded digest": [
    { formats: [accepting((typed, text) => sha256(typed) === text, true)] },
    "hunter2",
    (text) => `${sha256(text)} `,
    UPGRADED,
  ],
  "where its function says no": [
    { formats: [{ ...clear, upgrade: () => false }] },
    "a",
    () => "a",
    KEPT,
  ],
});

const readers = { formats: legacyFormats };
const { django, aspNet } = LEGACY_ROWS;

describeCases("a hash from PBKDF2", {
  "for 32 bytes that could be the digest of a long password": [
    readers,
    Buffer.alloc(32, 0xff),
    django,
    KEPT,
  ],
  "for 31 such bytes": [readers, Buffer.alloc(31, 0xff), django, UPGRADED],
  "for 32 bytes of text": [readers, x(32), django, UPGRADED],
  "for a NUL that is not at the end": [readers, "a\0b", django, UPGRADED],
  "for such 32 bytes in ASP.NET Identity": [readers, Buffer.alloc(32, 0xff), aspNet, KEPT],
  "for a NUL at the end in ASP.NET Identity": [readers, "a\0", aspNet, KEPT],
});

describeCases("a hash from better-auth", {
  "for 32 bytes that could be the digest of a long password": [
    readers,
    Buffer.alloc(32, 0xff),
    (bytes) => LEGACY_ROWS.betterAuth({ normalize: () => bytes }),
    KEPT,
  ],
  "for broken Unicode": [readers, "a\ud800", LEGACY_ROWS.betterAuth, KEPT],
  "for ASCII": [readers, "a", LEGACY_ROWS.betterAuth, UPGRADED],
  "for letters that have one form": [readers, "пароль", LEGACY_ROWS.betterAuth, UPGRADED],
});
