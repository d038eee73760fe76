// What --lines and --stdin do with each kind of value, with --force and without. The samples are made up.
import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { FROZEN } from "../passwords/frozen.js";
import { command, commandOnFile, expectMistake, inShell } from "../support/command.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { MADE, sharedCases } from "../support/mixed-table.js";
import { NAMED_ONLY } from "../support/named-formats.js";
import { skip, skipWithoutBash, times } from "../support/outcome.js";
import { digest } from "../support/rows.js";
import {
  CSV,
  HASH,
  LINES,
  MD5,
  asCsv,
  asLines,
  expectHashed,
  expectStopped,
  findingsIn,
  quoted,
} from "../support/tables.js";

const WRAP = ["--wrap", "md5"];

/** These lines keep a list of odd values from looking like CSV. */
const ORDINARY = times(20, () => "tulip");

/** Each form has its flags, the file that holds some values, and the passwords that it adds. */
const LINE = {
  args: LINES,
  fileOf: (values) => asLines([...ORDINARY, ...values]),
  added: ORDINARY,
};
const CELL = { args: CSV, fileOf: asCsv, added: [] };
const QUOTED_CELL = { args: CSV, fileOf: (values) => asCsv(values.map(quoted)), added: [] };
const ALL_FORMS = [LINE, CELL, QUOTED_CELL];

const inEach = (forms, test) => Promise.all(forms.map(test));

function expectPasswords(values, forms = ALL_FORMS, flags = []) {
  return inEach(forms, ({ args, fileOf, added }) =>
    expectHashed([...args, ...flags], fileOf(values), [...added, ...values]),
  );
}

function expectStops(values, cause, withForce, forms, flags = []) {
  return inEach(forms, async ({ args, fileOf }) => {
    const { found, stderr } = await expectStopped(
      [...args, ...flags],
      fileOf(values),
      cause,
      values.length,
    );
    for (const finding of found) expect(finding.withForce).to.include(withForce);
    for (const value of values.filter((each) => each.trim().length > 3)) {
      expect(stderr).not.to.include(value);
    }
  });
}

async function expectDoubtful(values, cause, forms = ALL_FORMS) {
  await expectStops(values, cause, "would hash it exactly as it is", forms);
  await expectPasswords(values, forms, ["--force"]);
}

async function expectNever(values, cause, forms = ALL_FORMS) {
  await expectStops(values, cause, "would copy it unchanged", forms);
  await inEach(forms, async ({ args, fileOf, added }) => {
    const { code, stdout, stderr } = await commandOnFile([...args, "--force"], fileOf(values));
    const copied = (text) => text.split("\n").slice(added.length);
    expect([code, copied(stdout)]).to.eql([0, copied(fileOf(values))]);
    expect(stderr).to.include(`Copied ${values.length} row`);
  });
}

async function expectUnusable(values, cause, forms = ALL_FORMS) {
  await expectStops(values, cause, "would stop here too", forms);
  await expectStops(values, cause, "would stop here too", forms, ["--force"]);
}

const PLACEHOLDERS = [
  ...["NULL", "null", "\\N", "\\\\N", "(null)", "[NULL]", "<null>", "'NULL'", "nil", "<nil>"],
  ...["None", "none", "nan", "NaN", "NaT", "<NA>", "NA", "undefined", "b''", "[]", "{}"],
  ...["N/A", "n/a", "-", "(blank)", "#N/A", "#NAME?", "#DIV/0!", "#NULL!", "#WERT!", "Err:502"],
  ...["!", "!!", "*", "!*", "*LK*", "*LOCKED*", "*0", "********", "\\x", "\\0\\0"],
];

const OTHER_HASHES = [
  `$y$j9T$${SALT.slice(7)}$${HASH_OF_A.slice(-43)}`,
  `$S$D${HASH_OF_A.slice(9)}`,
  `scrypt:32768:8:1$saltsalt$${MD5}`,
  `pbkdf2:sha256:600000$saltsalt$${MD5}`,
  `sha1$salt$${digest("sha1", "a", "hex")}`,
  `*${digest("sha1", "a", "hex").toUpperCase()}`,
  `{CRAM-MD5}${MD5}`,
];
const MADE_HASHES = MADE.map(({ hash }) => hash).filter((hash) => hash.length > 1);
const HASHES = [HASH_OF_A, ...FROZEN, ...OTHER_HASHES, ...Object.keys(NAMED_ONLY), ...MADE_HASHES];

const DISGUISES = [
  (hash) => `'${hash}'`,
  (hash) => `b'${hash}'`,
  (hash) => `“${hash}”`,
  (hash) => `!${hash}`,
  (hash) => `*LK*${hash}`,
  (hash) => `ada:${hash}`,
  (hash) => hash.split("$").join("$$"),
  (hash) => hash.split("$").join("\\$"),
  (hash) => hash.split("$").join("%24"),
  (hash) => hash.split("$").join("\\u0024"),
  (hash) => hash.slice(0, -1),
  (hash) => hash.slice(0, 50),
  (hash) => `'${hash.slice(0, 30)}`,
  (hash) => hash.slice(0, 20),
];

const PASSWORDS = [
  ...[
    "tulip",
    "MyNewPass2022",
    "$y$t3m@djunct1!",
    "correcthorse2",
    "a".repeat(71),
    "correct horse",
  ],
  ...[
    "pa$$word",
    "$5bill",
    "$2b",
    "$2b$15off",
    "$ecret$auce",
    "{curly}fries",
    "[hunter2]",
    "#winning!",
  ],
  ...["nullable", "none-such", "nana", "!bang", "*star*", "x", "0", "1234567890".repeat(3)],
  ...["crypto$millionaire", "md5:rocks", "smile:!", "'tis'", "{clearly}so", "-a-"],
  ...["a\\z", "C:\\temp\\zed", "a\\\\\\z", "\\o/", "a\\Nb", "a\\$b"],
  ...["123456789012", "1.5", "1e5", "12E+11", "1.2E+11x", "x1.2E+11"],
];

describe("a password", () => {
  it("is hashed, even if it resembles something else", async () => {
    await expectPasswords(PASSWORDS);
    await expectPasswords(PASSWORDS, [LINE], ["--force"]);
  });

  it("is hashed from --stdin", async () => {
    const some = ["MyNewPass2022", "$y$t3m@djunct1!", "a\\z"];
    await Promise.all(some.map((each) => expectHashed(["--stdin", "4"], `${each}\n`, [each])));
  });

  it("keeps its spaces and quotes where its cell is in quotes", async () => {
    await expectPasswords([" a ", "a\t", '"a"', 'a"b', "a\nb"], [QUOTED_CELL]);
  });
});

describe("a doubtful value stops a table, and --force hashes it as it stands:", () => {
  it("one with spaces around it", async () => {
    await expectDoubtful([" hunter2", "hunter2 ", "\thunter2", "a\u00a0"], /spaces around/, [
      LINE,
      CELL,
    ]);
  });

  it("a line with quotes around it", async () => {
    await expectDoubtful(['"hunter2"', '"a""b"'], /quotes around/, [LINE]);
    await expectPasswords(['"a', 'a"', 'a"b"c'], [LINE]);
  });

  it("one with a database's escape", async () => {
    const escapes = [..."\\0bfnrtv,;\t|'"].map((sign) => `hunter2\\${sign}x`);
    await expectDoubtful([...escapes, "hunter2\\", "\\\\a\\tb\\\\"], /escape/);
    await expectDoubtful(['a\\"b'], /escape/, [LINE, QUOTED_CELL]);
    await expectDoubtful(["a\\\nb", "a\\\r\nb"], /escape/, [QUOTED_CELL]);
    for (const by of [",", ";", "\t"]) {
      const file = asLines([`"id"${by}password`, `1${by}hunter2\\\\9`, `2${by}"hunter2\\\\9"`]);
      await expectStopped(CSV, file, /escape/, 2);
    }
    await expectHashed(CSV, "note\tpassword\n\\N\ta\n", ["a"]);
  });

  it("one with U+FFFD", async () => {
    await expectDoubtful(["hunter2\ufffd", "\ufffd"], /U\+FFFD/);
  });

  it("a number that a spreadsheet has rounded", async () => {
    const numbers = ["1.23457E+11", "1,23457E+11", "1E+12", "-1.5e+15", "1.2345E+017", "1.2E-05"];
    await expectDoubtful(numbers, /spreadsheet/);
  });

  it("a bare digest, with the --wrap that would take it", async () => {
    for (const name of ["md5", "sha1", "sha256"]) {
      const hex = digest(name, "hunter2", "hex");
      await expectDoubtful([hex, hex.toUpperCase()], new RegExp(`--wrap ${name},`));
    }
  });

  it("one that may be a hash, or a part of one", async () => {
    const unknown = `$sha1$40000$salt$${HASH_OF_A.slice(-28)}`;
    const values = [
      "$2b$",
      "$6$salt",
      `0x${MD5}`,
      `'${MD5}'`,
      digest("sha224", "a", "hex"),
      unknown,
    ];
    await expectDoubtful(values, /may be a hash/);
  });

  it("JSON", async () => {
    await expectDoubtful(['{"password": "hunter2"}', '["hunter2"]'], /JSON/, [LINE, QUOTED_CELL]);
  });
});

describe("what is never a password stops a table, and --force copies it:", () => {
  it("a placeholder, whatever quotes or spaces are around it", async () => {
    await expectNever(PLACEHOLDERS, /placeholder/);
    await expectNever([" NULL", "* ", " ", "\t", "\u00a0\u3000", "'*'", "''"], /placeholder/);
    await expectNever(['"NULL"', '"*"', '" ! "', '"\\\\N"', '""'], /placeholder/, [
      LINE,
      QUOTED_CELL,
    ]);
    await expectNever(["------", "---+---", "+----+"], /line of dashes under/);
  });

  it("a hash that is whole", async () => {
    const others = [
      ...[`${MD5}:${MD5}`, `${MD5}:ab:1`, `md5${MD5}`, `!${MD5}`, "{CRYPT}ab.Qx7Lm2ZpTw"],
      `{CRYPT}${OTHER_HASHES[0]}`,
      ...["hex", "base64"].map((form) => Buffer.from(HASH_OF_A).toString(form)),
      ...[HASH_OF_A.slice(1), `\u200b${HASH_OF_A}`, ` ${HASH_OF_A} `, `!${"Zq".repeat(20)}`],
    ];
    await expectNever([...HASHES, ...others], /a hash already/);
  });

  it("a hash whose head is beyond doubt", async () => {
    const heads = ["$2b$10$", "$2b$04", "$argon2id$", "$6$rounds=5000", `${HASH_OF_A}\\0\\0`];
    const long = HASH_OF_A.padEnd(5000, "x");
    const disguised = DISGUISES.map((disguise) => disguise(HASH_OF_A));
    await expectNever([...heads, long, ...disguised], /a hash already/);
    await expectNever([quoted(HASH_OF_A)], /a hash already/, [LINE, QUOTED_CELL]);
  });

  it("and no hash is taken for a password for being quoted, escaped, locked or cut short", async () => {
    // The other formats have no label, so what is left of one is any random text.
    const isLabelled = (hash) => /[${*]|^AQAAAA/.test(hash) && hash.length > 20;
    const labelled = HASHES.filter((hash) => isLabelled(hash) && !(hash in NAMED_ONLY));
    const pair = fc.tuple(fc.constantFrom(...labelled), fc.constantFrom(...DISGUISES));
    const values = fc.sample(pair, 200).map(([hash, disguise]) => disguise(hash));
    await expectStopped(LINES, LINE.fileOf(values), /a hash/, values.length);
  });

  it("from a pipe too, and without the escapes of --escape", async () => {
    const input = asLines(["*", "tulip", HASH_OF_A, "", "NULL"]);
    const { code, stdout, stderr } = await command(
      [...LINES, "--force", "--escape", "compose"],
      input,
    );
    expect([code, stdout.replace(/^\$\$2b.*/m, "#")]).to.eql([0, input.replace("tulip", "#")]);
    expect(findingsIn(stderr).map(({ places }) => places)).to.eql(["Line 1, Line 5", "Line 3"]);
    expect(stderr).to.include("Copied 3 rows").and.not.include("NULL");
  });

  it("so that a second run changes nothing", async () => {
    for (const [flags, value] of [
      [[], "tulip"],
      [WRAP, MD5],
    ]) {
      for (const file of [`id,password\n1,${value}\n2,"*"\n3,\n`, `password\n${value}\n\\N\n`]) {
        const first = await commandOnFile([...CSV, ...flags, "--force"], file);
        const second = await commandOnFile([...CSV, ...flags, "--force"], first.stdout);
        expect(first.stdout).not.to.include(value);
        expect(second).to.include({ code: 0, stdout: first.stdout });
      }
    }
  });
});

describe("an unusable value stops a table even with --force:", () => {
  it("clear text under a label", async () => {
    const labels = ["{noop}", "{PLAIN}", "{CLEAR}", "{cleartext}", "{plaintext}", "{PLAIN.b64}"];
    const values = labels.map((label) => `${label}hunter2`);
    const others = [`{noop}${MD5}`, `{noop}${HASH_OF_A}`, "{noop}", "ada:{PLAIN}a", "!{PLAIN}a"];
    await expectUnusable([...values, ...others], /clear text/);
    await expectNever([`{PLAIN-MD5}${MD5}`], /a hash already/, [LINE]);
  });

  it("a value of 72 bytes or more", async () => {
    await expectUnusable(
      ["x".repeat(72), "é".repeat(36), " x".repeat(36)],
      /password has 72 bytes/,
    );
    await expectUnusable([digest("sha512", "a", "hex")], /may be a hash.*72 bytes/);
  });
});

describe("under --wrap", () => {
  const KEPT = ["NULL", '"*"', "\\N", HASH_OF_A, quoted(`$wrap1,md5${HASH_OF_A}`)];

  it("placeholders and hashes stop a table, and --force copies them", async () => {
    const file = asCsv([...KEPT, "", " ", ` ${MD5}`]);
    await expectStopped([...CSV, ...WRAP], file, /placeholder|a hash already/, KEPT.length);
    const { code, stdout, stderr } = await commandOnFile([...CSV, ...WRAP, "--force"], file);
    const [wrapped] = /[^~]+(?=\n$)/.exec(stdout);
    expect([code, stdout.replace(/[^~]+\n$/, ` ${MD5}\n`)]).to.eql([0, file]);
    expect(await createPolicy({ cost: 4 }).verify("hunter2", wrapped)).to.equal(true);
    expect(stderr).to.include(`Copied ${KEPT.length} rows`);
  });

  it("any other value is unusable", async () => {
    const file = asLines(["hunter2", `${MD5}0`, digest("sha1", "a", "hex"), "1.23457E+31"]);
    await expectStopped([...LINES, ...WRAP, "--force"], file, /not a digest of md5/, 4);
  });
});

describe("a password that is piped to --stdin", () => {
  const STOPPED = [
    ...["", "\ufeff"].map((value) => [value, /is empty/]),
    ...["hunter2\nb", "hunter2\n", "hunter2\rb"].map((value) => [value, /more than one/]),
    ...["None", "*", "  "].map((value) => [value, /placeholder/]),
    [HASH_OF_A, /a hash/],
    [MD5, /a digest/],
    ["hunter2 ", /spaces around/],
    ['"hunter2"', /quotes around/],
    ["hunter2\\\\9", /escape/],
    ["hunter2\ufffd", /U\+FFFD/],
    ["1.23457E+11", /spreadsheet/],
    ['{"password": "hunter2"}', /JSON/],
    ["{noop}hunter2", /clear text/],
  ];

  it("gets the same check, and --force hashes anything", async () => {
    for (const [value, cause] of STOPPED) {
      await Promise.all([
        expectMistake(["--stdin"], `${value}\n`, new RegExp(`${cause.source}.*--force`)),
        expectHashed(["--stdin", "4", "--force"], `${value}\n`, [value.replace("\ufeff", "")]),
      ]);
    }
    await expectMistake(["--stdin"], "", /is empty/);
    await expectMistake(["--stdin", "--force"], "x".repeat(72), /72 bytes/);
  });

  it("is not doubted by --verify", async () => {
    for (const value of ["*", " a ", "a\\\\b", "\ufffd", "1.23457E+11", "{noop}a"]) {
      const result = await command(["--verify", bcrypt.hashSync(value, SALT)], `${value}\n`);
      expect(result, value).to.include({ code: 0, stderr: "" });
    }
  });
});

describe("--force", () => {
  it("lets `bcrypt <input>` hash U+FFFD", async function () {
    await expectMistake(["hunter2\ufffd", "4"], "", /U\+FFFD/);
    await expectMistake(["--", "hunter2\ufffd"], "", /U\+FFFD/);
    const { stdout } = await command(["--force", "\ufffd", SALT]);
    expect(stdout.match(HASH)).to.eql([bcrypt.hashSync("\ufffd", SALT)]);
    skipWithoutBash(this);
    const inLatin1 = await inShell("bcrypt $'p\\xe4ss' 4");
    expect(inLatin1).to.include({ code: 2, stdout: "" });
  });

  it("is refused where nothing is hashed", async () => {
    await expectMistake(["--report", "--force"], "", /--force cannot be used/);
    await expectMistake(["--force"], "", /--force needs/);
  });
});

describe("the values in ../shared/cases", () => {
  it("are copied or hashed, as they are labelled", async function () {
    const cases = sharedCases("not-passwords") ?? skip(this, "../shared/cases is absent");
    await expectNever(Object.values(cases.stop).flat(), /placeholder|a hash already/);
    await expectPasswords(cases.hash);
  });
});
