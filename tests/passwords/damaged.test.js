// What each kind of damage to a stored value is called. diagnosis.test.js has the healthy values.
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { text } from "../support/filler.js";
import { HASH_OF_A as B } from "../support/known.js";
import { LEGACY_ROWS, argon2Reader } from "../support/legacy-rows.js";
import { codeOf, refusal } from "../support/outcome.js";
import { ROWS, digest, pepper } from "../support/rows.js";

const peppers = [pepper("k")];
const bare = createPolicy({ cost: 4, peppers });
const reading = createPolicy({ cost: 4, peppers, formats: [...legacyFormats, argon2Reader] });
const MD5 = digest("md5", "a", "hex");
const strong = (label) => `$strong1,04,${label}${B}`;
const sealed = (header) => `$seal1$k$${header}$${text(108)}`;

const NO_FORMAT = "The stored value is in no known hash format";

/** By code, and then by a part of the message. */
const ERRORS = {
  ERR_STORED_MALFORMED: {
    "malformed: its cost is not from 4 to 31": [B.replace("04", "32")],
    "its salt ends in a character": [`$wrap1,md5${B.replace("uu", "uv")}`],
    "a character that bcrypt never writes": [
      `${B.slice(0, -1)}#`,
      ROWS.passlib2("a").replace(/.(?=\$.{31}$)/, "#"),
    ],
    "extra characters": [`${B}a`, `$wrap1,md5${B}a`, `${ROWS.passlib2("a")}a`, `$1$a#$${text(23)}`],
    "its variant, cost or header": [B.replace("2b", "2z"), "$seal1$!"],
    "a later release": [`$seal2$k${B}`],
    "its first dollar sign is missing": [
      B.slice(1),
      B.slice(1, 30),
      `P$B${text(30)}`,
      `1$salt$${MD5.slice(0, 21)}Z`,
      `1$a$Z${MD5.slice(0, 21)}`,
    ],
    "its header names no known format": [
      ...[
        "$wrap1,",
        "$wrap1,md5,xx,AA",
        "$wrap1,md5,sp,AB",
        `$wrap1,${text(17)}`,
        `$wrap1,md5,sp,${"A".repeat(88)}`,
      ].map((head) => head + B),
      ...["none", "bcrypt,x", "argon2", "custom", "strong1,04,bcrypt"].map(strong),
      ...["md5,1", "md5,1,,", "md5,0,", "md5,01,", "md5,1x,", "md5,12345678901,", "md5,1,AB"].map(
        (params) => strong(`ldap-digest,${params}`),
      ),
      ...[
        "ldap-digest,md5",
        "phpass,md5",
        "md5-crypt,1",
        "sha-crypt,sha256",
        "django-pbkdf2,sha1",
        "aspnet-identity,sha1-32",
        "better-auth,scrypt",
      ]
        .flatMap((label) => [label.replace(",", ",x"), `${label}x`])
        .map((label) => strong(`${label},1,`)),
      `$strong1,03,bcrypt${B}`,
    ],
    "below the cost that it was strengthened from": [`$strong1,05,bcrypt${B}`],
    "its seal names no known format": [
      "none$2b$04",
      "bcrypt$none$04",
      "bcrypt$2b$00",
      "bcrypt$2b$32",
      "argon2$2b$00",
      "argon2$2b$04",
      "xstrong1,04,bcrypt$2b$04",
    ].map(sealed),
    "its encrypted part is not valid base64url": [`${sealed("bcrypt$2b$04")}AB`],
    "its bytes are not text": [Buffer.of(0xff)],
    "iterations is 0": [LEGACY_ROWS.django("a").replace("$2$", "$0$")],
    "fewer than 1000 rounds": [`$5$rounds=999$salt$${text(43)}`],
    "not between 2^7 and 2^30": [`$P$4${text(30)}`, `$P$T${text(30)}`],
    "or all in upper case. Restore it from a backup": [B.toUpperCase()],
  },
  ERR_STORED_CUT_SHORT: {
    "The stored hash is cut short. Is its column too narrow?": [
      "$2b$1",
      "$2b$04$ghijklmnopqrstuvwxyzghijkl",
    ],
    "hash starts like SHA-crypt, but is cut short": ["$6$salt"],
  },
  ERR_STORED_EMPTY: { "The stored hash is empty": [""] },
  ERR_STORED_QUOTED: {
    "has quotes around it": [
      `"${B}`,
      `b'${B}`,
      `\\"bcrypt$${B}`,
      '"{SHA}',
      `"${MD5}"`,
      `“${MD5}”,`,
    ],
  },
  ERR_STORED_DOLLARS_DOUBLED: {
    "doubled or escaped": ["$$2b$$10$$", "bcrypt$$$$2b$$10$$", "$$wp$$2b$$", "\\$2b\\$10"],
  },
  ERR_STORED_DOLLARS_EATEN: {
    "a .env loader. In a shell, put it in single quotes. In compose.yaml, double each dollar sign. In a .env":
      [
        ...[
          "b0",
          "b0.Z/q",
          "y2$.Zq",
          "b/bin/sh4",
          `b0${text(52)}`,
          `b0${text(107)}`,
          "{bcrypt}b0.Zq",
        ],
        ...[
          "$2b$10",
          "$2b$10.Zq",
          `$2b$10$${text(108)}`,
          ".",
          "$.Zq2",
          "bcrypt.Zq2",
          "bcrypt_sha256/Zq2",
          "{bcrypt}",
        ],
        ...[
          "bcrypt",
          "bcrypt$2b$",
          "bcrypt_sha2561232b0",
          "-sha256=2,t=2b,r=4",
          ",md5",
          ",-,md5",
          "=19=65536",
          "$6=5000",
          "$6",
          "$1.Z/q",
        ],
      ],
  },
  ERR_STORED_UNKNOWN: {
    "a Promise saved as text. In the code that saves it, put await": ["Promise { <pending> }"],
    "WoltLab's prefix. Replace Bcrypt:": [`Bcrypt:${B}`],
    "a whole line, as in name:hash": [
      `xBcrypt:${B}`,
      `ada: "${B}"`,
      "ada:bcrypt$",
      "ada:pbkdf2_sha1$",
    ],
    "a whole line, as in name=hash": [`A=${B}`],
  },
};

/** Each comes close to a symptom, and must not be given its cause. */
const NOTHING_KNOWN = [
  ...[
    "x{}",
    "{}x",
    '"a"bc',
    'a"b"',
    "a$b$$c$$",
    "$a:$2y$",
    "a!",
    "!a$",
    "1$salt$" + MD5.slice(0, 22),
    "2b$",
    "y$j9T$" + text(8),
  ],
  ...[
    "c0.Zq",
    "bZ.Zq",
    "b0#",
    "b0Zq",
    "#b0",
    "$2b#10",
    "#.Zq2",
    ".Zq2#",
    "-",
    ",a#",
    "a=1",
    "$6#",
    "#$6",
    "$2.Zq",
    "=a",
    "bcrypts",
    `${MD5}:salt`,
    `0x${MD5}`,
    `*${MD5.toUpperCase()}`,
  ],
  `P$B${text(25)}`,
  `7$${text(20)}`,
  // These digests in base64 start as an expanded hash does.
  `-${text(41)}A`,
  `b0/${text(39)}A`,

  "thequickbrownfoxjumpsoverthelazydog",
];

describe("an unreadable value", () => {
  for (const [code, causes] of Object.entries(ERRORS)) {
    it(`gets ${code} with its cause`, async () => {
      for (const [cause, values] of Object.entries(causes)) {
        for (const stored of values) {
          const error = await refusal(() => reading.inspect(stored));
          expect(error.message, stored).to.include(cause);
          expect(error.code, stored).to.equal(code);
        }
      }
    });
  }

  it("gets no cause where none is sure", async () => {
    for (const stored of NOTHING_KNOWN) {
      const { code, message, diagnosis } = await refusal(() => bare.inspect(stored));
      expect([code, message, diagnosis], stored).to.eql([
        "ERR_STORED_UNKNOWN",
        NO_FORMAT,
        undefined,
      ]);
    }
  });

  it("gets the same error from every function of a policy", async () => {
    const calls = [
      bare.inspect,
      bare.needsRehash,
      bare.reseal,
      bare.strengthen,
      (stored) => bare.verify("a", stored),
    ];
    for (const call of calls)
      expect(await codeOf(() => call(`"${B}"`))).to.equal("ERR_STORED_QUOTED");
  });

  it("is told which reader it needs, sealed or not", async () => {
    const ADVICE = [
      [
        LEGACY_ROWS.ssha("a"),
        "Add ldapDigest(), or all of legacyFormats, from bcrypt-shoal/legacy to formats",
      ],
      [
        await LEGACY_ROWS.argon2("a"),
        "not bcrypt but Argon2. Add argon2(verify) from bcrypt-shoal/legacy",
      ],
    ];
    for (const [stored, advice] of ADVICE) {
      const inSeal = await reading.reseal(stored);
      for (const each of [stored, inSeal])
        expect((await refusal(bare.verify("a", each))).message).to.include(advice);
      expect(bare.needsRehash(inSeal)).to.equal(reading.needsRehash(inSeal));
    }
    const { code, message } = await refusal(bare.verify("a", "!abc"));
    expect(code).to.equal("ERR_STORED_UNKNOWN");
    expect(message).to.match(/Django.*pass null, or add djangoPbkdf2/);
  });

  it("is called by the name of its format", async () => {
    const NAMES = [
      [LEGACY_ROWS.django("a"), "PBKDF2 as Django"],
      [LEGACY_ROWS.aspNet("a"), "PBKDF2 as ASP.NET"],
      [LEGACY_ROWS.ssha("a"), "a SHA or MD5 digest"],
      [`${MD5}:${MD5.repeat(4)}`, "a salt and a key as better-auth"],
      [`$P$B${text(30)}`, "phpass."],
      [`$H$9${text(30)}`, "phpass from phpBB"],
      [`3131${MD5}abcd`, "a bare digest, perhaps SHA-1"],
      ...[2, 3].map((count) => [MD5.repeat(count), "a bare digest, perhaps SHA-2"]),
    ];
    for (const [stored, name] of NAMES) {
      expect((await refusal(() => bare.inspect(stored))).message).to.include(
        `not bcrypt but ${name}`,
      );
    }
  });

  it("is known to be sealed for a custom format that is gone, or with another key", async () => {
    const formats = [{ identify: () => true, verify: () => true, upgrade: true }];
    const stored = await createPolicy({ formats, peppers }).reseal("mine");
    const gone = await refusal(bare.verify("a", stored));
    expect([gone.code, gone.message]).to.eql([
      "ERR_STORED_UNKNOWN",
      "The sealed hash is in none of the policy's formats",
    ]);
    const { message } = await refusal(
      createPolicy({ peppers: [pepper("k", 1)] }).verify("a", stored),
    );
    expect(message).to.include('the key of the pepper "k" is wrong');
  });

  it("is not given to a custom format if it is empty or this library's own", async () => {
    const lax = createPolicy({
      formats: [{ identify: () => true, verify: () => true, upgrade: true }],
    });
    for (const stored of ["", " ", "$seal", "$wrap1,", "$strong1,x"]) {
      expect(await codeOf(lax.verify("a", stored)), stored).to.match(/^ERR_STORED_/);
    }
    expect(await lax.verify("a", "x$seal")).to.equal(true);
  });

  it("gives way to what a custom format threw", async () => {
    const identify = () => expect.fail("mine");
    const policy = createPolicy({
      formats: [...legacyFormats, { identify, verify: identify, upgrade: true }],
    });
    for (const stored of ["x", `$P$4${text(30)}`]) {
      expect((await refusal(policy.verify(B, stored))).message).to.equal("mine");
    }
  });

  it("gives way to a fault in the options", async () => {
    const formats = [{ identify: async () => true, verify: () => true, upgrade: true }];
    expect(await codeOf(createPolicy({ formats }).verify(B, "x"))).to.equal("ERR_OPTIONS");
  });

  it("is explained by swapped arguments only if the password is a hash", async () => {
    const original = B.replace("2b", "2");
    for (const password of [B, ` ${btoa(B)}`, Buffer.from(B), Buffer.from(original)]) {
      const { code, message } = await refusal(bare.verify(password, "hunter2"));
      expect([code, message.includes("look swapped")]).to.eql(["ERR_STORED_SWAPPED", true]);
      expect(RegExp.input).to.equal("");
    }
    for (const password of [
      "a",
      "!",
      Buffer.from("a"),
      Buffer.from("$".repeat(60)),
      Buffer.alloc(60, 0xff).fill("$", 59),
    ]) {
      expect(await codeOf(bare.verify(password, "hunter2"))).to.equal("ERR_STORED_UNKNOWN");
    }
  });
});
