// Each refusal names its cause, and each limit is tried on both sides.
import { getEventListeners } from "node:events";
import { configure, hashSync, status } from "bcrypt-shoal";
import { argon2, djangoPbkdf2, legacyFormats } from "bcrypt-shoal/legacy";
import { PasswordError, calibrate, createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { HASH_OF_A, SALT, hashAt } from "../support/known.js";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { codeOf, refusal, times, withWarnings } from "../support/outcome.js";
import { sha256 } from "../support/prehashes.js";
import { ROWS, digest, login, pepper, plain } from "../support/rows.js";

const under = (options) => createPolicy({ cost: 4, ...options });
const listing = (prehashes, more) => under({ long: "prehash", prehashes, ...more });
const policy = under();
const custom = (more) => ({ identify: () => true, verify: () => false, upgrade: true, ...more });
const x = (length) => "x".repeat(length);
const MD5 = digest("md5", "a", "hex");

/** The reader derives the other samples itself, and so cannot make one that is over its limit. */
function phpassOf(password) {
  const ALPHABET = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  let last = Buffer.from("saltsalt");
  for (let round = 0; round <= 128; round++)
    last = digest("md5", Buffer.concat([last, Buffer.from(password)]));
  const number = BigInt(`0x${last.reverse().toString("hex")}`);
  const characters = times(22, (at) => ALPHABET[(number >> BigInt(6 * at)) & 63n]);
  return `$P$5saltsalt${characters.join("")}`;
}

describe("a refusal names its cause", () => {
  const wrapWith = (old, given = "x") => under({ digests: { old } }).wrap(given, { scheme: "old" });
  const inBase64 = (input) => digest("md5", input, "base64");
  const stronger = (...formats) => createPolicy({ cost: 5, formats });
  const REFUSALS = {
    ERR_OPTIONS: [
      [
        () => under({ peppers: 1 }),
        /^createPolicy: peppers must be a list of \{ id, key \}.* 32 bytes$/,
      ],
      [() => under({ minLength: -1 }), /minLength must be a whole number from 0 up/],
      [() => under({ digests: [] }), /digests must be an object whose values are functions/],
      [() => under({ digests: { good: sha256, bad: 1 } }), /digests must be/],
      [() => under({ formats: [1] }), /formats must be a list of readers.*or custom formats/],
      [() => under({ formats: [{ schemes: [{ derive() {} }, null] }] }), /formats must be/],
      [() => listing(["sha"]), /or the names plain, latin1, bun,/],
      [() => under({ maxStoredLength: 254 }), /from 255 up/],
      [() => under({ minLength: 72 }), /^createPolicy: minLength is above 71, /],
      [() => under({ long: "prehash", minLength: 4097 }), /above 4096, /],
      [() => under({ peppers: [pepper("k"), pepper("k")] }), /two peppers have the same id/],
      [() => policy.hash("a", 1), /^hash: /],
      [() => policy.verify("a", null, 1), /^verify: /],
      [() => policy.strengthen(HASH_OF_A, 1), /^strengthen: /],
      [() => policy.report([], 1), /^report: /],
      [() => policy.reseal(HASH_OF_A), /^reseal: the policy has no peppers/],
      [() => policy.wrap(MD5, {}), /^wrap: scheme is missing/],
      [() => policy.wrap(MD5, { scheme: 5 }), /^wrap: scheme must be the name of a digest/],
      [() => policy.wrap(MD5, { scheme: "md5", salt: "s" }), /^wrap: salt and order .* together/],
      [() => policy.wrap(MD5, { scheme: "md5", salt: x(65) }), /up to 64 bytes/],
      [() => wrapWith(() => ""), /digests\.old must return text/],
      [() => wrapWith(() => [1]), /digests\.old must return text/],
      [() => listing([() => 1]).verify("a", null), /prehashes must return text or bytes/],
      [
        () => under({ formats: [custom({ identify: async () => {} })] }).verify("a", "a"),
        /not be async/,
      ],
      [() => calibrate({ targetMs: 0 }), /^calibrate: targetMs must be a number above 0/],
      [() => djangoPbkdf2({ maxIterations: 2 ** 32 }), /^djangoPbkdf2: .* from 1 to 4294967295/],
      [() => argon2(), /^argon2: the first argument must be an Argon2 library's function/],
      [() => argon2(() => true, 1), /^argon2: /],
    ],
    ERR_ARGUMENT: [
      [() => policy.hash(1), /^The password must be text or a Uint8Array, but is of type number$/],
      [() => policy.hash(null), /but is null$/],
      [() => policy.hash(), /but is undefined$/],
      [() => policy.hash(Promise.resolve()), /but is a Promise\. Is an await missing\?$/],
      [() => policy.wrap(1, { scheme: "md5" }), /^The digest must/],
      [() => inspect(1), /^The stored hash must/],
      [() => policy.report(1), /takes a list of stored hashes/],
    ],
    ERR_PASSWORD_TOO_SHORT: [[() => under({ minLength: 2 }).hash("a"), /fewer than 2 characters/]],
    ERR_PASSWORD_TOO_LONG: [[() => policy.hash(x(72)), /72 bytes or more/]],
    ERR_PASSWORD_TOO_LARGE: [[() => policy.verify(x(4097), null), /maxPasswordBytes of 4096/]],
    ERR_PASSWORD_NUL: [
      [() => policy.hash("a\0"), /holds a NUL/],
      [() => policy.hash(Buffer.from("a\0a")), /repeats itself after a NUL/],
    ],
    ERR_STORED_TOO_LARGE: [
      [
        () => inspect(HASH_OF_A.padEnd(1025)),
        /stored hash is longer than the maxStoredLength of 1024/,
      ],
      [
        () => policy.wrap(MD5.padEnd(1025), { scheme: "md5" }),
        /digest is longer than the maxStoredLength/,
      ],
    ],
    ERR_DIGEST_UNKNOWN: [
      [
        () => policy.wrap(MD5, { scheme: "md4" }),
        /not one of md5, sha1, sha256\. Add it with the digests/,
      ],
      [() => stronger().strengthen(`$wrap1,md4${HASH_OF_A}`), /not one of/],
    ],
    ERR_DIGEST_MALFORMED: [
      [
        () => policy.wrap("x", { scheme: "md5" }),
        /^Not a digest of this scheme: md5 gives 32 hex digits$/,
      ],
      [() => policy.wrap(`x${MD5.slice(1)}`, { scheme: "md5" }), /32 hex digits/],
      [() => policy.wrap(`${MD5.slice(1)}x`, { scheme: "md5" }), /32 hex digits/],
      [() => wrapWith(inBase64), /old gives text of another length or alphabet/],
      [() => wrapWith((input) => btoa(input), " "), /another length/],
      [() => wrapWith((input) => btoa(input), HASH_OF_A), /another length/],
    ],
    ERR_CANNOT_STRENGTHEN: [
      [() => stronger(custom()).strengthen("a"), /custom format cannot be strengthened/],
      [() => stronger(custom(), custom()).strengthen("a"), /Two formats/],
      [
        async () => stronger(argon2(() => true)).strengthen(await LEGACY_ROWS.argon2("a")),
        /Argon2 is stronger/,
      ],
    ],
    ERR_MAX_COST: [
      [() => under({ maxCost: 4 }).verify("a", plain("a", 5)), /Cost 5 is above the maxCost of 4/],
    ],
    ERR_SEAL_REQUIRED: [
      [
        () => under({ peppers: [pepper("k")], requireSealed: true }).verify("a", HASH_OF_A),
        /not sealed/,
      ],
    ],
    ERR_PEPPER_UNKNOWN: [
      [
        async () => policy.verify("a", await under({ peppers: [pepper("k")] }).hash("a")),
        /pepper "k"/,
      ],
    ],
  };

  for (const [code, cases] of Object.entries(REFUSALS)) {
    it(`under ${code}`, async () => {
      for (const [attempt, cause] of cases) {
        const error = await refusal(attempt);
        expect(error, `${attempt}`)
          .to.be.instanceOf(PasswordError)
          .and.include({ code, name: "PasswordError" });
        expect(error.message, `${attempt}`).to.match(cause);
      }
    });
  }
});

describe("a limit lets its last value through", () => {
  it("in the options", () => {
    const OPTIONS = [
      { maxStoredLength: 255 },
      { minLength: 71, long: "reject" },
      { minLength: 4096, long: "prehash" },
    ];
    for (const options of OPTIONS) expect(() => under(options)).not.to.throw();
    expect(() => djangoPbkdf2({ maxIterations: 2 ** 32 - 1 })).not.to.throw();
  });

  it("in the default maxCost", async () => {
    const { costs, unreadable } = await policy.report([hashAt(16), hashAt(17)]);
    expect([costs, unreadable]).to.eql([{ 16: 1 }, { ERR_MAX_COST: 1 }]);
  });

  it("in the length of a digest and of a stored hash", async () => {
    const wrapped = await policy.wrap(MD5.padEnd(1024), { scheme: "md5" });
    expect(await policy.verify("a", wrapped.padEnd(1024))).to.equal(true);
  });

  it("in the iterations of the first reader of a format, which a later one cannot raise", async () => {
    const limited = (maxIterations) =>
      under({ formats: [djangoPbkdf2({ maxIterations }), ...legacyFormats] });
    const stored = LEGACY_ROWS.django("a");
    expect(await limited(2).verify("a", stored)).to.equal(true);
    expect(await codeOf(limited(1).verify("a", stored))).to.equal("ERR_MAX_COST");
  });

  it("in the 4,096 bytes of a password for phpass", async () => {
    const roomy = under({ formats: legacyFormats, maxPasswordBytes: 5000 });
    const answers = [4096, 4097].map((length) => roomy.verify(x(length), phpassOf(x(length))));
    expect(await Promise.all(answers)).to.eql([true, false]);
  });

  it("in the length of a sealed hash", async () => {
    const sealing = under({ formats: [custom()], peppers: [pepper("k")] });
    expect(await sealing.reseal(x(144))).to.have.length(254);
    const { code, message } = await refusal(sealing.reseal(x(145)));
    expect([code, message]).to.eql([
      "ERR_STORED_TOO_LARGE",
      "The result would be over 254 characters. The hash can stay as it is",
    ]);
  });

  it("in what acceptTruncated allows, under each pre-hash that leaves a password as it is", async () => {
    for (const prehash of ["plain", "latin1", "node-bcrypt", (text) => text]) {
      const strict = listing([prehash], { acceptTruncated: false });
      const answers = [72, 73].map((length) => strict.verify(x(length), plain(x(length))));
      expect(await Promise.all(answers), `${prehash}`).to.eql([true, false]);
    }
  });

  it("in what acceptTruncated allows of a result that only has the length of a bcrypt hash", async () => {
    const prehash = (text) => `$${sha256(text).slice(5)}`;
    const strict = listing([prehash], { acceptTruncated: false });
    expect(await strict.verify(x(100), plain(prehash(x(100))))).to.equal(true);
  });

  it("in how far a digest's length may be from those of its function", async () => {
    /** The function's results have these lengths for the three samples, and are not hex. */
    async function wraps(lengths, given) {
      const old = (input) => "z".repeat(lengths[[6, 8, 16].indexOf(input.length)]);
      const wrapping = under({ digests: { old } }).wrap(given, { scheme: "old" });
      return wrapping.then(
        () => true,
        ({ code }) => code !== "ERR_DIGEST_MALFORMED",
      );
    }
    const CASES = [
      [[30, 31, 33], x(27), true],
      [[30, 31, 33], x(26), false],
      [[30, 31, 34], x(26), true],
      [[30, 31, 33], MD5.slice(1), true],
      [[30, 31, 33], MD5, false],
    ];
    for (const [lengths, given, expected] of CASES) {
      expect(await wraps(lengths, given), `${lengths} ${given}`).to.equal(expected);
    }
  });

  it("in a function that gives hex, or printable text, for only some passwords", async () => {
    const SAMPLES = [
      [["abcdef12", "zzzzzzzz", "zzzzzzzz"], x(8)],
      [["+zzzzzzz", "+zzzzzzz", "é+zzzzzz"], x(7)],
      [["+zzzzzzz", "+zzzzzzz", "+zzzzzzé"], x(7)],
    ];
    for (const [samples, given] of SAMPLES) {
      const old = (input) => samples[[6, 8, 16].indexOf(input.length)];
      expect(await under({ digests: { old } }).wrap(given, { scheme: "old" })).to.match(/^\$wrap1/);
    }
  });

  it("in which bytes are a raw digest, and not text", async () => {
    for (const raw of [`\x01${x(15)}`, `${x(15)}\x01`]) {
      expect(await policy.wrap(Buffer.from(raw), { scheme: "md5" })).to.match(/^\$wrap1/);
    }
  });

  it("in what acceptTruncated allows under $2$, which repeats a key with no NUL", async () => {
    const stored = hashSync("ab\0ab", SALT.replace("2b", "2"));
    expect(await under({ acceptTruncated: false }).verify("ab\0ab", stored)).to.equal(true);
  });
});

describe("a login", () => {
  it("compares every character of the digest, and its letter case", async () => {
    const stored = await policy.wrap(MD5, { scheme: "md5" });
    for (const hash of [HASH_OF_A, stored]) {
      expect(await policy.verify("a", hash)).to.equal(true);
      for (let at = hash.length - 31; at < hash.length; at++) {
        const [upper, lower] = [hash[at].toUpperCase(), hash[at].toLowerCase()];
        const inOtherCase = hash[at] === upper ? lower : upper;
        // The last character has spare bits, so it is changed by more than those.
        for (const other of new Set([inOtherCase, "C", "e"].filter((each) => each !== hash[at]))) {
          const changed = hash.slice(0, at) + other + hash.slice(at + 1);
          expect(await policy.verify("a", changed), changed).to.equal(false);
        }
      }
    }
  });

  it("wipes the copy that a function got, unless that has moved it away", async () => {
    const copies = [];
    const keeping = custom({ verify: (bytes) => void copies.push(bytes) });
    const moving = custom({
      verify: ({ buffer }) => !structuredClone(buffer, { transfer: [buffer] }),
    });
    expect(await under({ formats: [moving, keeping] }).verify(Buffer.from("ab"), "x")).to.equal(
      false,
    );
    expect(copies).to.eql([Buffer.alloc(2)]);
  });

  it("never matches its decoy, though a pre-hash gives no key", async () => {
    const stored = LEGACY_ROWS.ssha("a");
    const reading = listing(["latin1"], { formats: [custom()] });
    expect(await reading.verify(`${stored}€`, stored)).to.equal(false);
  });

  it("takes no password with a letter outside Latin-1 for one inside it", async () => {
    expect(await listing(["latin1"]).verify("a\u0161", plain("aa"))).to.equal(false);
  });

  it("calls onUpgrade only with a hash, and warns of nothing where a limit refuses one", async () => {
    const onUpgrade = () => expect.fail("called");
    configure({ maxCost: 4 });
    for (const each of [policy, under({ cost: 5 })]) {
      const outcome = await withWarnings(() => each.verify("a", HASH_OF_A, { onUpgrade }));
      expect(outcome).to.eql({ result: true, warnings: [] });
    }
  });

  it("rejects with the reason for an abort, even one that is this library's own error", async () => {
    const reasons = [new PasswordError("ERR_OPTIONS", "mine"), { code: "ERR_BCRYPT_MAX_PENDING" }];
    for (const reason of reasons) {
      for (const at of [0, 1]) {
        const stop = new AbortController();
        const onProgress = (done) => done === at && stop.abort(reason);
        const options = { signal: stop.signal, onProgress, onUpgrade() {} };
        expect(await refusal(under({ cost: 8 }).verify("a", plain("a", 7), options))).to.equal(
          reason,
        );
      }
    }
  });

  it("ends at once where a reader is refused for the load", async () => {
    let release;
    const reading = under({
      formats: [argon2(() => new Promise((done) => (release = done))), ...legacyFormats],
    });
    configure({ maxPending: 1 });
    const first = reading.verify("a", await LEGACY_ROWS.argon2("a"));
    const { refused } = status();
    while (!release) await new Promise(setImmediate);
    const code = await codeOf(reading.verify("a", LEGACY_ROWS.django("a")));
    release(true);
    expect([code, await first, status().refused]).to.eql(["ERR_MAX_PENDING", true, refused + 1]);
  });

  it("ends at once where the engine refuses its hash", async () => {
    configure({ maxCost: 4 });
    const { completed } = status();
    const tried = [];
    const later = (text) => (tried.push(text), text);
    const code = await codeOf(listing(["plain", later]).verify("a", plain("a", 5)));
    expect([code, status().completed, tried]).to.eql(["ERR_MAX_COST", completed, []]);
  });

  it("reports progress over the whole of a dearer hash", async () => {
    const seen = [];
    await policy.verify("b", plain("a", 7), { onProgress: (done) => seen.push(done) });
    expect(Math.max(...seen)).to.equal(1);
  });

  it("blames no letter case where a custom format also reads the value", async () => {
    const stored = `{bcrypt}$2b$04$${"ghijklmnopqrstuvwxyz".repeat(3).slice(0, 21)}u${"ghijklmnopqrstu".repeat(2)}u`;
    expect(await codeOf(policy.verify("a", btoa(stored)))).to.equal("ERR_STORED_MALFORMED");
    expect(await under({ formats: [custom()] }).verify("a", btoa(stored))).to.equal(false);
  });

  it("leaves spare bits alone in a value that a custom format matched", async () => {
    const lax = under({ formats: [custom({ verify: () => true, upgrade: false })] });
    const outcome = await withWarnings(() => login(lax, "b", HASH_OF_A.replace("uu", "uv")));
    expect(outcome).to.eql({ result: { ok: true, next: undefined }, warnings: [] });
  });

  it("leaves no listener on its signal", async () => {
    const { signal } = new AbortController();
    await under({ formats: [custom()] }).verify("a", "b", { signal });
    expect(getEventListeners(signal, "abort")).to.eql([]);
  });

  it("goes on to the next pre-hash where one is refused for its own fault", async () => {
    expect(await listing([() => "constant", "plain"]).verify("a", HASH_OF_A)).to.equal(true);
  });

  it("asks a custom format only about the texts that it identifies", async () => {
    const asked = [];
    const format = custom({
      identify: (text) => text === "a",
      verify: (_, text) => void asked.push(text),
    });
    expect([await under({ formats: [format] }).verify("b", " a\n"), asked]).to.eql([false, ["a"]]);
  });

  it("asks a custom format once about a value that is encoded", async () => {
    const asked = [];
    const stored = btoa(x(30));
    const formats = [
      custom({ verify: (_, text) => void asked.push(`first ${text}`) }),
      custom({ identify: (text) => text === x(30), verify: (_, text) => void asked.push(text) }),
    ];
    await under({ formats }).verify("b", stored);
    expect(asked).to.eql([`first ${stored}`, x(30)]);
  });

  it("gets false where a custom format changes its mind", async () => {
    let calls = 0;
    expect(
      await under({ formats: [custom({ identify: () => calls++ === 0 })] }).verify("b", "a"),
    ).to.equal(false);
  });

  it("turns no password's bytes into a string, which could not be wiped", async () => {
    const { decodeURIComponent } = globalThis;
    const decoded = [];
    globalThis.decodeURIComponent = (text) => (decoded.push(text), decodeURIComponent(text));
    try {
      const strict = listing([(bytes) => bytes], { acceptTruncated: false });
      const listed = listing(["plain", "latin1", "bun", "meteor", (bytes) => bytes], {
        formats: [custom()],
        normalize: "NFC",
      });
      for (const password of [x(59), `$${x(57)}`, x(60)].map((text) => Buffer.from(text))) {
        for (const stored of [plain(password), "custom"]) await login(listed, password, stored);
        await strict.verify(password, plain(password));
        await refusal(policy.verify(password, "unknown"));
      }
      const accented = Buffer.from("pässword");
      await policy.verify(accented, await policy.hash(accented));
    } finally {
      globalThis.decodeURIComponent = decodeURIComponent;
    }
    expect(decoded).to.eql([]);
  });

  it("gets false where a custom format throws for the padded text alone", async () => {
    const format = custom({ verify: (_, text) => text !== "a" && expect.fail("padded") });
    expect(await under({ formats: [format] }).verify("b", "a ")).to.equal(false);
  });

  it("is not its own password in another Unicode form, or inside a longer text", async () => {
    const lax = under({ formats: [custom({ verify: () => true })] });
    const stored = LEGACY_ROWS.ssha("a");
    const wide = stored.replace(/[A-Z]/g, (letter) =>
      String.fromCharCode(letter.charCodeAt(0) + 0xfee0),
    );
    for (const typed of [
      wide,
      `é${stored}`,
      Buffer.from(`${stored.toUpperCase()}\xff`, "latin1"),
    ]) {
      expect(await lax.verify(typed, stored)).to.equal(false);
    }
    expect(await lax.verify(stored.slice(1), stored)).to.equal(true);
  });

  it("is still checked by the built-in format where the password holds its own hash", async () => {
    const start = x(72);
    const stored = btoa(plain(start));
    expect(await under({ formats: [custom()] }).verify(start + stored, stored)).to.equal(true);
  });

  it("keeps each prefix as it is written, when it only raises the cost", async () => {
    const long = x(80);
    for (const prefix of ["bcrypt$", "{bcrypt}", "{BLF-CRYPT}", "{CRYPT}", "{BCRYPT}"]) {
      const { next } = await login(under({ cost: 5 }), long, prefix + plain(long));
      expect(next.slice(0, -53)).to.equal(`${prefix}$2b$05$`);
    }
    const strengthened = await under({ cost: 5 }).strengthen(ROWS.passlib1(long));
    const { next } = await login(under({ cost: 5 }), long, strengthened);
    expect([next.slice(0, 20), await policy.verify(long, next)]).to.eql([
      "$bcrypt-sha256$2b,5$",
      true,
    ]);
  });
});

describe("a policy's inspect", () => {
  it("gives no variant or cost for a hash that is not bcrypt", () => {
    const inspection = { format: "ldap-digest", variant: "none", cost: 0, pepperId: null };
    expect(under({ formats: legacyFormats }).inspect(LEGACY_ROWS.ssha("a"))).to.eql(inspection);
  });

  it("names Django's account with no password", () => {
    const inspection = { format: "django-no-password", variant: "none", cost: 0, pepperId: null };
    expect(under({ formats: legacyFormats }).inspect("!abc")).to.eql(inspection);
  });
});

describe("PasswordError", () => {
  it("is no instance of a user's class that extends it", async () => {
    class Mine extends PasswordError {}
    expect(await refusal(() => inspect(""))).not.to.be.instanceOf(Mine);
    expect(new Mine("ERR_OPTIONS", "mine")).to.be.instanceOf(Mine).and.instanceOf(PasswordError);
  });
});
