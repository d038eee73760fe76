// Each row of the catalog: what fits it, what is cut short, and where its head begins to be sure.
import { expect } from "chai";
import { CATALOG } from "../../src/formats/catalog.ts";
import { identify, isKnownHash } from "../../src/formats/identify.ts";
import { hasHeadInAnyCase, hasOneCase } from "../../src/formats/letter-case.ts";
import { base64, hex, text } from "../support/filler.js";
import { HASH_OF_A as B } from "../support/known.js";
import { aspNet } from "../support/legacy-rows.js";

function answerFor(value) {
  const found = identify(value);
  return found ? `${found.format.id}, ${found.state}` : "nothing";
}

/** Whole values. A "~" stands in a field that may hold any character, and a "|" where cuts start to show. */
const WHOLE = {
  bcrypt: ["2", "2a", "2b", "2x", "2y"].map((variant) => `$${variant}$|${B.slice(4)}`),
  wordpress: [`$wp$2b$|${B.slice(4)}`],
  "django-bcrypt": [`bcrypt$$2b$|${B.slice(4)}`],
  "django-bcrypt-sha256": [`bcrypt_sha256$$2b$|${B.slice(4)}`],
  spring: [`{bcrypt}$2b$|${B.slice(4)}`],
  dovecot: [`{blf-CRYPT}$2b$|${B.slice(4)}`],
  ldap: [`{Crypt}$2b$|${B.slice(4)}`],
  "ldap-bcrypt": [`{Bcrypt}$2b$|${B.slice(4)}`],
  passlib1: ["2a,5", "2b,12"].map((params) => `$bcrypt-sha256$${params}$|${text(22)}$${text(31)}`),
  passlib2: ["4", "12"].map((cost) => `$bcrypt-sha256$v=2,t=2b,r=${cost}$|${text(22)}$${text(31)}`),
  labelled: [`$wrap1,|md5${B}`, `$strong1,|04,ldap-bcrypt${B}`],
  seal1: [`$seal1$|k-1$wrap1,md5$2b$12$${text(108)}`, `$seal1$|k$custom$none$00$${text(39)}`],
  argon2: [
    `$argon2id|$v=19$m=8,t=1,p=1$${text(11)}$${text(16)}`,
    `argon2$argon2i|$m=8,t=1,p=1$${text(11)}$${text(16)}`,
    `{Argon2@v5}$argon2d|$v=19$m=8,t=1,p=1$${text(11)}$${text(16)}`,
  ],
  "django-pbkdf2": [`pbkdf2_sha1$|1000$~~$${text(27)}`, `pbkdf2_sha256$|1$~~$${text(43)}`],
  phpass: [`$P$|B${text(30)}`],
  phpbb: [`$H$|9${text(30)}`],
  "md5-crypt": [`$1$|~~~~~~~~$${text(22)}`, `{md5-crypt}$apr1$|$${text(22)}`],
  "sha-crypt": [`$5$|${"~".repeat(16)}$${text(43)}`, `{SHA512-crypt}$6$|rounds=1000$$${text(86)}`],
  "ldap-digest": [`{SHA}|${text(27)}`, `{smd5}|${text(23)}`, `{LDAP-MD5.B64}|${text(22)}`],
  "aspnet-identity": [`AP${text(64)}==`, aspNet("a").replace(/=+$/, "")],
  "better-auth": [`${hex(32)}:${hex(128)}`],
  adonisjs: [`$bcrypt$v=98$r=10|$${text(22)}$${text(31)}`, `$bcrypt$r=4|$${text(22)}$${text(31)}`],
  "phpbb-converted": [`$CP$${"~".repeat(20)}`],
  "phpbb-combined": [`$H\\2y$~~~$${text(22)}`, `$2y\\H\\x$~~~$${text(22)}`],
  "drupal-7": [`$S$|${text(52)}`, `U$S$|${text(52)}`],
  yescrypt: [`$y$j9T$${text(22)}$${text(43)}`, `$gy$$$${text(43)}`],
  scrypt: ["scrypt:", "$scrypt$", "$7$", "$s0$"].map((label) => label + "~".repeat(20)),
  pbkdf2: ["pbkdf2:", "$pbkdf2-sha256$"].map((label) => label + "~".repeat(20)),
  "django-digest": [`md5$salt$${hex(32)}`, `sha1$$${hex(40)}`],
  "labelled-digest": ["md5$", "sha256$", "crypt$"]
    .map((label) => label + "~".repeat(20))
    .concat(`sha1:1a2b${"~".repeat(16)}`),
  mysql: [`*${hex(40)}`],
  "scheme-and-digest": [`{a@b.c-d}~~${hex(32)}`, `{X}${text(22)}=`],
  md5: [hex(32), hex(32).toUpperCase()],
  sha1: [hex(40)],
  sha256: [hex(64)],
  sha2: [hex(96), hex(128)],
  "des-crypt": [`${text(12)}.`, `{crypt}${text(12)}w`],
  "salted-digest": [`${hex(32)}:~`, `~:${hex(32)}`],
  "other-digest": [hex(56), `0x${hex(32)}`, `\\\\x${hex(40)}`, `md5${hex(64)}`],
};

/** These values have only a format's head. The character before each "|" is the first sure one. */
const HEADS = {
  bcrypt: ["$2z$10|.x", "$2$10$|", `$2 ${text(40)}|`],
  spring: ["{bcrypt}$2z$10|"],
  passlib1: ["$bcrypt-sha256|x"],
  labelled: ["$wrap1$|", "$strong1$|", `$strong1x${text(39)}|`],
  seal1: ["$seal1$|!", `$seal1x${text(39)}|`],
  "later-release": ["$seal2$|", "$wrap12,|", "$strong2$|"],
  argon2: ["$argon2$|", "{ARGON2}$argon2xy$|"],
  "django-pbkdf2": ["pbkdf2_sha512$10$|"],
  phpass: [`$P$${"#".repeat(20)}|`],
  "md5-crypt": [`$1$${"#".repeat(20)}|`, `$apr1$${text(8)}$a|#`],
  "sha-crypt": [`$5$${"#".repeat(20)}|`, "$6$rounds=1|#", `$6$${text(8)}$a|#`],
  "ldap-digest": [`{SSHA}${text(22)}|#`],
  "aspnet-identity": [`AQAAAA${"#".repeat(20)}|`],
  adonisjs: ["$bcrypt$r=1|#", "$bcrypt$v=98$r=1|#"],
  "phpbb-converted": ["$CP$$md5$|", "$CP$$H\\|", `$CP$${hex(16)}|`],
  "phpbb-combined": ["$H\\2|"],
  "drupal-7": [`$S$${"#".repeat(20)}|`, `U$S$${"#".repeat(20)}|`],
  yescrypt: [`$y$j9T$${text(8)}|`, `$gy$j9T$${text(8)}|`],
  scrypt: ["$scrypt$|"],
  pbkdf2: ["$pbkdf2$|", "$pbkdf2-sha1$|"],
};

const UNSURE = ["md5", "sha1", "sha256", "sha2", "des-crypt", "salted-digest", "other-digest"];
const withoutBar = (sample) => sample.replace("|", "");

describe("the catalog", () => {
  it("has a sample here for each row", () => {
    const sampled = new Set([
      ...Object.keys(WHOLE),
      ...Object.keys(HEADS),
      "other-label",
      "any-scheme",
      "known-scheme",
    ]);
    expect(CATALOG.map(({ id }) => id)).to.have.members([...sampled]);
  });

  for (const [id, samples] of Object.entries(WHOLE)) {
    it(`knows ${id} whole, and not with a foreign character or cut short`, () => {
      for (const sample of samples) {
        const value = withoutBar(sample);
        const whole = `${id}, whole`;
        expect([answerFor(value), isKnownHash(value)], value).to.eql([whole, !UNSURE.includes(id)]);

        const spoilt = [...value].flatMap((character, at) =>
          character === "~" ? [] : [`${value.slice(0, at)}#${value.slice(at + 1)}`],
        );
        if (!value.startsWith("~")) spoilt.push(`#${value}`);
        if (id !== "salted-digest" || !value.endsWith("~")) spoilt.push(`${value} #`);
        for (const each of [...spoilt, value.slice(0, -1)]) {
          expect(answerFor(each), each).not.to.equal(whole);
        }
        for (let length = sample.indexOf("|"); length > 0 && length < value.length; length++) {
          const cut = value.slice(0, length);
          expect(answerFor(cut), cut).to.equal(`${id}, cut short`);
        }
      }
    });
  }

  for (const [id, samples] of Object.entries(HEADS)) {
    it(`is sure of ${id} from its head, and no sooner`, () => {
      for (const sample of samples) {
        const [head] = sample.split("|");
        expect(identify(withoutBar(sample)).format.id, sample).to.equal(id);
        expect([head, head.slice(0, -1)].map(isKnownHash), sample).to.eql([true, false]);
        expect(answerFor(`#${withoutBar(sample)}`), sample).to.equal("nothing");
      }
    });
  }

  it("measures each digest", () => {
    const argon2 = (length) => `$argon2i$m=8$c2FsdA$${text(length)}`;
    const django = (ending) => `pbkdf2_sha1$1$salt$${ending}`;
    const ANSWERS = {
      "bcrypt, damaged": [
        `${B}a`,
        `${B.slice(0, 30)}#`,
        "$2z$10$",
        B.replace("04", "4"),
        `$2b$0 4$${text(53)}`,
      ],
      "passlib1, cut short": ["$bcrypt-sha256$", "$bcrypt-sha256$v=2,t"],
      "passlib1, damaged": [
        `$bcrypt-sha256$2b,05$${text(22)}$${text(31)}`,
        `$bcrypt-sha256$2b,5$${text(21)}$${text(32)}`,
      ],
      "argon2, whole": [18, 19, 43].map(argon2),
      "argon2, cut short": [15, 17, 21].map(argon2),
      "django-pbkdf2, whole": [
        django(`${text(27)}=`),
        `pbkdf2_sha256$1$salt$${hex(42)}Z`,
        `pbkdf2_sha256$1$salt$Z${hex(42)}`,
      ],
      "pbkdf2, whole": [django(text(28)), django(base64(16)), `pbkdf2_sha256$1$salt$${hex(32)}`],
      "md5-crypt, damaged": [`$1$salt$${text(23)}`],
      "sha-crypt, damaged": [`$5$salt$${text(44)}`, `$6$rounds=x$${text(86)}`],
      "ldap-digest, whole": [
        `{MD5}${hex(32)}`,
        `{SHA.HEX}${hex(40)}`,
        `{SSHA.hex}${hex(42)}`,
        `{MD5}${hex(22)}==`,
        `{SSHA}${hex(32)}`,
      ],
      "ldap-digest, cut short": [`{SSHA}${base64(20)}`, `{SSHA.HEX}${hex(40)}`, `{MD5}${hex(25)}`],
      "ldap-digest, damaged": [`{MD5}${hex(24)}`, `{SHA.HEX}${hex(40)}Z`],
      "scheme-and-digest, whole": [`{MD5.B64}${hex(32)}`, `{SHA}${base64(19)}`, `{MD5}Z${hex(32)}`],
      "aspnet-identity, whole": [16, 32, 64].map((keyBytes) => aspNet("a", { keyBytes })),
      "aspnet-identity, cut short": [aspNet("a").slice(0, 70), aspNet("a").slice(0, 18)],
      "aspnet-identity, damaged": [
        aspNet("a", { saltBytes: 15 }),
        aspNet("a", { keyBytes: 33 }),
        aspNet("a").replace("AQAAAAE", "AQAAAAM"),
      ],
      "better-auth, cut short": [65, 127].map((length) => `${hex(32)}:${hex(length)}`),
      "salted-digest, whole": [64, 80, 96, 129]
        .map((length) => `${hex(32)}:${hex(length)}`)
        .concat(`${hex(32)}:salt`, `salt:${hex(32)}`),
      "scrypt, cut short": [10, 19].map((length) => `scrypt:${text(length)}`),
      "other-digest, damaged": [`*${hex(15).toUpperCase()}`],
      "other-label, damaged": [
        `bcrypt$${text(10)}`,
        `bcrypt_sha1:${text(10)}`,
        `argon2:${text(10)}`,
      ],
      "any-scheme, damaged": [`{my.own}${"#".repeat(20)}`],
      "known-scheme, damaged": [
        "{noop}a",
        "{CRAM-MD5}a",
        "{SCRAM-SHA-256}a",
        "{x-sha256}a",
        "{Pbkdf2@v5}a",
      ],
      nothing: [
        `bcrypt$${text(9)}`,
        `#bcrypt$${text(10)}`,
        "$2$x0$",
        "$2$0x$",
        `scrypt:${text(9)}`,
        `*${hex(14).toUpperCase()}`,
        `{my.own}${"#".repeat(19)}`,
        "{noop}",
        "#{noop}a",
        `#{a}${text(20)}`,
        `sha1:12x${text(20)}`,
        `#*${hex(15).toUpperCase()}`,
        "",
      ],
    };
    for (const [expected, values] of Object.entries(ANSWERS)) {
      for (const value of values) expect(answerFor(value), value).to.equal(expected);
    }
  });

  it("knows a hash behind a lock, and the marks of a locked account", () => {
    const locked = ["!", "!!", "*LK*", "**"].map((lock) => `${lock}$P$B${text(30)}`);
    for (const value of [
      ...locked,
      "!",
      "!!",
      `!${text(40)}`,
      `x:${B}`,
      B.slice(1).toUpperCase(),
    ]) {
      expect(isKnownHash(value), value).to.equal(true);
    }
    for (const value of [
      "!!!",
      "a!",
      `!${text(39)}`,
      `!${text(41)}`,
      `a!$P$B${text(30)}`,
      "{noop}a",
      `*${hex(20)}!${hex(20)}`,
    ]) {
      expect(isKnownHash(value), value).to.equal(false);
    }
  });
});

describe("a changed letter case", () => {
  it("is suspected from six different letters past f, in the last 22 to 31 characters", () => {
    const endingIn = (letters, length) => `$x$${letters.padEnd(length, "0")}`;
    for (const value of [endingIn("ghijkl", 22), `${endingIn("GHIJKL", 31).toUpperCase()}==`]) {
      expect(hasOneCase(value), value).to.equal(true);
    }
    for (const value of [
      endingIn("ghijkk", 22),
      endingIn("ghijkl", 21),
      endingIn("ghijkl", 32),
      endingIn("Ghijkl", 22),
    ]) {
      expect(hasOneCase(value), value).to.equal(false);
    }
  });

  it("is blamed only in a format that this library can read", () => {
    const values = [
      "$2B$10$",
      `$p$${text(20)}`,
      "{crypt}$ARGON2ID$",
      `$y$j9T$${text(8)}`,
      "hunter2",
    ];
    expect(values.map(hasHeadInAnyCase)).to.eql([true, true, false, false, false]);
  });
});
