// After any login and its upgrade, the owner's real password still verifies.
import addon from "bcrypt";
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy, inspect, isHash } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { passwords, repeatsAfterNul } from "../support/arbitraries.js";
import { LEGACY_ROWS, argon2Reader } from "../support/legacy-rows.js";
import { LOSSLESS, LOSSY, exactly, salted, sha256, twice } from "../support/prehashes.js";
import { ROWS, addSlashes, digest, login, pepper, phpTrim, plain } from "../support/rows.js";

const awkward = ["e\u0301", "é", "\ufb01", "\ufdfa", "x", "X", " ", "'", "\\", "&", "!", "61"];
const owners = fc.oneof(
  passwords.filter((text) => !/\p{Surrogate}/u.test(text)),
  { weight: 2, arbitrary: fc.string({ unit: fc.constantFrom(...awkward) }) },
  fc.string(),
);

/** What someone might type that can match without being the password. */
const TYPINGS = [
  (text) => text,
  (text) => `${text}typo`,
  (text) => ` ${text}\t`,
  (text) => `${text}\0`,
  (text) => `${text}\0${text}`,
  (text) => text.normalize("NFD"),
  (text) => text.normalize("NFC"),
  (text) => text.slice(0, 72),
  (text) => text.slice(0, -1),
  (text) => text.toLowerCase(),
  (text) => text.toUpperCase(),
  (text) => text.replaceAll("&", "&amp;"),
  (text) => Buffer.from(text).toString("latin1"),
  addSlashes,
];

// A stored hash holds nothing of what its system dropped, so such an owner has the tidy password.
const wasTrimmed = (real) => phpTrim(real) !== real;
const wasEscaped = (real) => /\\['"\\0]/.test(real);
const lostNul = (real) => real.endsWith("\0");

/** `make` writes a hash. `leak` is what went into bcrypt, and `excludes` names impossible owners. */
const system = (make, more) => ({ make, options: {}, ...more });

function prehashed(prehash, listed = prehash) {
  return system((real, cost) => plain(prehash(real), cost), { leak: prehash, listed });
}

function custom(tidy, upgrade) {
  const make = (text) => `old:${sha256(tidy(text)).slice(0, 32)}`;
  const identify = (stored) => stored.startsWith("old:");
  const verify = (text, stored) => make(text) === stored;
  return system(make, { options: { formats: [{ identify, verify, upgrade }] } });
}

function wrapped(scheme, make, digests) {
  const wrap = (real, cost) => createPolicy({ cost, digests }).wrap(make(real), { scheme });
  return system(wrap, { options: { digests } });
}

const { wordpress, ...otherRows } = ROWS;
const tidiers = Object.values(LOSSY).map(([tidy]) => tidy);
const trimmedSha = (input) => sha256(Buffer.from(input).toString().trim());

const SYSTEMS = {
  "built-in formats": [
    ...Object.values(otherRows).map((make) => system(make, { listed: "plain" })),
    system(wordpress, { excludes: (real) => wasTrimmed(real) || wasEscaped(real) }),
    system((real, cost) => wordpress(addSlashes(real), cost), { excludes: wasTrimmed }),
    wrapped("sha1", (real) => digest("sha1", real, "hex")),
    wrapped("mine", trimmedSha, { mine: trimmedSha }),
    wrapped("mine", sha256, { mine: exactly(sha256) }),
  ],
  "pre-hashes": [
    ...[...Object.values(LOSSLESS), ...tidiers].map((prehash) => prehashed(prehash)),
    ...tidiers.map((tidy) => prehashed((text) => sha256(tidy(text)))),
    // A function that digests only long passwords gives one result for two.
    ...Object.values(LOSSLESS)
      .slice(0, -1)
      .map((apply) => prehashed(apply, exactly(apply))),
    ...tidiers.slice(0, 3).map((apply) => prehashed(apply, { apply })),
    prehashed(sha256, "sha256-hex"),
    prehashed((text) => text, "plain"),
    ...["a", "b"].map((minor) =>
      system((real, cost) => addon.hashSync(real, addon.genSaltSync(cost, minor)), {
        listed: "node-bcrypt",
        leak: (real) => Buffer.from(real),
      }),
    ),
    {
      ...prehashed((text) => Buffer.from(text, "latin1"), "latin1"),
      excludes: (real) => /[^\0-\xff]/.test(real),
    },
    ...[false, true].map((exact) =>
      system((real, cost) => salted(twice, real, cost), {
        listed: { apply: twice, exact },
        // `twice` uses the addon, whose $2a$ is not exact from 255 bytes on.
        excludes: (real) => exact && Buffer.byteLength(real) >= 255,
        leak: (real, stored) => twice(real, { salt: stored.slice(0, 29) }),
      }),
    ),
  ],
  "custom formats": [
    ...["trimming", "lower case", "NFC", "a length limit"].map((name) => custom(LOSSY[name][0])),
    ...tidiers.map((tidy) => custom(tidy, false)),
    ...Array(6).fill(custom(String, true)),
  ],
  "legacy formats": Object.entries(LEGACY_ROWS).map(([name, make]) => {
    const EXCLUDED = {
      django: lostNul,
      aspNet: lostNul,
      wordpress: wasTrimmed,
      phpbb: wasTrimmed,
      phpass: (real) => wasEscaped(real),
      betterAuth: (real) => lostNul(real) || real.normalize("NFKC") !== real.normalize("NFC"),
      argon2: (real) => real.length < 2, // The library refuses an empty password.
    };
    const options = { formats: [...legacyFormats, argon2Reader] };
    return system(make, { options, excludes: EXCLUDED[name] });
  }),
};

const settings = fc.record({
  cost: fc.constantFrom(4, 5),
  variant: fc.constantFrom(undefined, "2a", "2b", "2y"),
  long: fc.constantFrom("reject", "prehash"),
  normalize: fc.constantFrom(undefined, "NFC", "NFKC"),
  peppers: fc.constantFrom([], [pepper("old")], [pepper("new"), pepper("old")]),
});
const history = fc.record({
  cost: fc.constantFrom(4, 5),
  sealed: fc.boolean(),
  strengthened: fc.boolean(),
  others: fc.shuffledSubarray(
    ["plain", "bun", "latin1", "node-bcrypt", "sha256-hex", LOSSLESS.reversal],
    {
      maxLength: 2,
    },
  ),
  othersFirst: fc.boolean(),
});

function policyFor({ options, listed, leak }, chosen, { others, othersFirst }) {
  if (!leak) return { ...chosen, ...options };
  const prehashes = othersFirst ? [...others, listed] : [listed, ...others];
  return { ...chosen, ...options, long: "prehash", prehashes };
}

async function ageAsTold(stored, options, { sealed, strengthened }) {
  let aged = stored;
  if (strengthened) {
    const keepCustom = ({ code }) => (expect(code).to.equal("ERR_CANNOT_STRENGTHEN"), stored);
    aged = await createPolicy({ ...options, peppers: [] })
      .strengthen(aged)
      .catch(keepCustom);
  }
  if (!sealed || options.peppers.length === 0) return aged;
  return createPolicy({ ...options, peppers: [pepper("old")] }).reseal(aged);
}

describe("the owner stays in, and upgrades come to rest, after any login", () => {
  const RUNS = { "built-in formats": 2, "pre-hashes": 2, "custom formats": 2, "legacy formats": 1 };

  for (const [name, systems] of Object.entries(SYSTEMS)) {
    it(`on ${name}`, async () => {
      const counts = { upgrades: 0, otherSpellings: 0 };
      async function check(at, real, chosen, past) {
        const source = systems[at];
        fc.pre(!source.excludes?.(real));
        fc.pre(!repeatsAfterNul(real)); // The hash holds nothing of the repeats either.
        const options = policyFor(source, chosen, past);
        const policy = createPolicy(options);
        const made = await source.make(real, past.cost);
        const stored = await ageAsTold(made, options, past);
        expect(await policy.verify(real, stored), "the owner, before").to.equal(true);

        const attempts = new Set(TYPINGS.map((type) => type(real)));
        if (source.leak) attempts.add(source.leak(real, made));
        const isSlow = source.make === LEGACY_ROWS.betterAuth;
        async function logInWith(typed) {
          // A function that was written for text may throw on leaked bytes.
          const { ok, next } = await login(policy, typed, stored).catch((error) => {
            expect(typed, error.stack).not.to.be.a("string");
            return {};
          });
          if (ok && typed !== real) counts.otherSpellings++;
          if (!next) return;
          counts.upgrades++;
          expect(await policy.verify(real, next), JSON.stringify(typed)).to.equal(true);
          expect(await login(policy, typed, next)).to.eql({ ok: true, next: undefined });
          if (isHash(made)) expect(inspect(next).cost).to.be.at.least(past.cost);
        }
        // Logins that come together share the lanes, and so take less time.
        const typings = isSlow ? [real.normalize("NFC"), real.normalize("NFD")] : [...attempts];
        await Promise.all(typings.map(logInWith));
      }
      const property = fc.asyncProperty(
        fc.nat(systems.length - 1),
        owners,
        settings,
        history,
        check,
      );
      await fc.assert(property, { numRuns: RUNS[name] * fc.readConfigureGlobal().numRuns });
      expect(counts.upgrades).to.be.above(50);
      expect(counts.otherSpellings).to.be.above(20);
    });
  }
});
