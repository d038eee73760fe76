// What --stdin, plain lines and CSV refuse to make a password of. The samples are made up.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import fc from "fast-check";
import { FROZEN } from "../passwords/frozen.js";
import {
  command,
  commandOnFile,
  expectMistake,
  inShell,
  savedForms,
  startCommand,
} from "../support/command.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { MADE, sharedCases } from "../support/mixed-table.js";
import { skip, skipWithoutBash, sleep, times } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";
import { digest } from "../support/rows.js";

const LINES = ["--lines", "4"];
const CSV = [...LINES, "--csv", "password"];
const HASH = /\$2b\$04\$[./\w]{53}/g;
const MD5 = digest("md5", "hunter2", "hex");

const quoted = (value) => `"${value.replaceAll('"', '""')}"`;
const asLines = (values) => values.map((value) => `${value}\n`).join("");
/** No sample holds a tilde, so none needs quotes. */
const asCsv = (cells) => asLines(["sep=~", "id~password", ...cells.map((cell) => `1~${cell}`)]);

const MARKS = [
  ...["NULL", "null", "\\N", "\\\\N", "(null)", "[NULL]", "<null>", "'NULL'", "nil", "<nil>"],
  ...["None", "none", "nan", "NaN", "NaT", "<NA>", "NA", "undefined", "b''", "[]", "{}"],
  ...["N/A", "n/a", "-", "(blank)", "#N/A", "#NAME?", "#DIV/0!", "#NULL!", "#WERT!", "Err:502"],
  ...["!", "!!", "*", "!*", "*LK*", "*LOCKED*", "*0", "********"],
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
const HASHES = [HASH_OF_A, ...FROZEN, ...OTHER_HASHES, ...MADE.map(({ hash }) => hash)];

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
  ...["pa$$word", "$5bill", "$2b", "$ecret$auce", "{curly}fries", "[hunter2]", "#winning!"],
  ...["nullable", "none-such", "nana", "!bang", "*star*", "x", "0", "1234567890".repeat(3)],
  ...[
    "correcthorse2",
    "Password12342",
    "a".repeat(71),
    "crypto$millionaire",
    "md5:rocks",
    "smile:!",
    "a\\b",
    "é\ufffd",
  ],
];

/** Each value must be named by its row in a file, with its cause, and nothing may be written. */
async function expectRefused(values, cause, forms = [LINES, CSV]) {
  for (let from = 0; from < values.length; from += 20) {
    const some = values.slice(from, from + 20);
    const files = forms.map(async (args) => {
      const isCsv = args === CSV;
      const file = isCsv ? asCsv(some) : asLines([...times(20, () => "hunter2"), ...some]);
      const { code, stdout, stderr } = await commandOnFile(args, file);
      for (const [at, value] of some.entries()) {
        const place = isCsv ? `Row ${at + 3}` : `Line ${at + 21}`;
        expect(stderr, value).to.match(new RegExp(`^bcrypt: ${place}: .*${cause}`, "m"));
        if (value.trim().length > 5) expect(stderr).not.to.include(value);
      }
      expect([code, stdout]).to.eql([2, ""]);
    });
    await Promise.all(files);
  }
}

async function expectHashed(args, input, passwords) {
  const { code, stdout, stderr } = await commandOnFile(args, input);
  expect([code, stderr], String(input)).to.eql([0, ""]);
  const opened = stdout.match(HASH).map((hash, at) => bcrypt.compareSync(passwords[at], hash));
  expect(opened, String(input)).to.eql(passwords.map(() => true));
}

describe("a value that is no password", () => {
  it("is refused if it is a mark for no value or for a locked account", async () => {
    await expectRefused(MARKS, "mark for no value");
    await expectRefused([" NULL ", '"NULL"', '""'], "mark for no value", [LINES]);
    await expectRefused(["------", "---+---"], "rule under");
  });

  it("is refused if it is a hash of any format", async () => {
    const others = [
      ...["$2b$", "$2b$04", "$6$salt", HASH_OF_A.slice(1), `\u200b${HASH_OF_A}`, "ab.Qx7Lm2ZpTw"],
      ...[`${MD5}:${MD5}`, `${MD5}:ab:1`, `0x${MD5}`, `md5${MD5}`, `'${MD5}'`, "{noop}hunter2"],
      ...["hex", "base64"].map((form) => Buffer.from(HASH_OF_A).toString(form)),
      `!${"Zq".repeat(20)}`,
    ];
    const locks = /^[!*]*$/;
    await expectRefused([...HASHES.filter((hash) => !locks.test(hash)), ...others], "a hash");
  });

  it("is refused if it is a hash that is quoted, escaped, locked or cut short", async () => {
    // These formats have no label, so what is left of one is any random text.
    const labelled = HASHES.filter((hash) => /[${*]|^AQAAAA/.test(hash) && hash.length > 20);
    const pair = fc.tuple(fc.constantFrom(...labelled), fc.constantFrom(...DISGUISES));
    const values = fc.sample(pair, 200).map(([hash, disguise]) => disguise(hash));
    await expectRefused(values, "a hash", [LINES]);
    const disguised = DISGUISES.map((disguise) => disguise(HASH_OF_A));
    await expectRefused([...disguised, quoted(HASH_OF_A)], "a hash");
  });

  it("is refused if it is a digest, with the --wrap that would take it", async () => {
    for (const name of ["md5", "sha1", "sha256"]) {
      const hex = digest(name, "hunter2", "hex");
      await expectRefused([hex, hex.toUpperCase()], `--wrap ${name}`);
    }
  });

  it("is refused if it is only spaces, or JSON", async () => {
    await expectRefused([" ", "\t", "\u00a0\u3000"], "only spaces");
    await expectRefused(['{"password": "hunter2"}', '["hunter2"]'], "JSON");
    expect((await command(CSV, "password\n \n")).stderr).to.match(/Row 2: .*only spaces/);
  });

  it("is refused if its cell has spaces around it, or may be escaped", async () => {
    await expectRefused([" hunter2", "hunter2 ", "\thunter2"], "spaces around", [CSV]);
    for (const file of ["id\tpassword\n1\thunter2\\\\\n", "password\nhunter2\\t\n"]) {
      const { code, stderr } = await command(CSV, file);
      expect([code, stderr.includes("hunter2")]).to.eql([2, false]);
      expect(stderr).to.match(/^bcrypt: Row 2: .*backslash/);
    }
    await expectHashed(CSV, 'note\tpassword\n\\N\t"a\\b"\n', ["a\\b"]);
  });

  it("is refused by --stdin too, as is an empty password or a second line", async () => {
    const CAUSES = [
      ...["", "\n", "\r\n", "\ufeff"].map((input) => [input, /is empty/]),
      ...["hunter2\nb\n", "hunter2\n\n", "hunter2\rb"].map((input) => [input, /more than one/]),
      ["  \n", /only spaces/],
      ["None\n", /mark for no value/],
      [HASH_OF_A, /a hash/],
      [MD5, /a digest/],
      ['{\n  "password": "hunter2"\n}\n', /JSON/],
    ];
    await Promise.all(CAUSES.map(([input, cause]) => expectMistake(["--stdin"], input, cause)));
  });

  it("is refused in the first form if it holds U+FFFD", async function () {
    await expectMistake(["hunter2\ufffd", "4"], "", /U\+FFFD/);
    await expectMistake(["--", "hunter2\ufffd"], "", /U\+FFFD/);
    skipWithoutBash(this);
    const inLatin1 = await inShell("bcrypt $'p\\xe4ss' 4");
    expect(inLatin1).to.include({ code: 2, stdout: "" });
  });
});

describe("a password that only resembles something else", () => {
  it("is hashed", async () => {
    await expectHashed(LINES, asLines([...PASSWORDS, " a "]), [...PASSWORDS, " a "]);
    await expectHashed(CSV, asCsv(PASSWORDS), PASSWORDS);
  });

  it("is hashed if it is a mark or has spaces, and its cell is in quotes", async () => {
    const values = [...MARKS, " ", " a "];
    await expectHashed(CSV, asCsv(values.map(quoted)), values);
    await expectHashed(CSV, 'password\n" "\n', [" "]);
  });

  it("is hashed as it stands under --force", async () => {
    const values = ["none", "!", HASH_OF_A, MD5, " ", " a", 'a"b', "a\\b", '{"a":1}'];
    await expectHashed([...LINES, "--force"], asLines(values), values);
    const rows = values.map((value) => `1\t${value}`);
    await expectHashed(["--force", ...CSV], asLines(["id\tpassword", ...rows]), values);
    await expectHashed([...LINES, "--force"], "a,b\nc,d\n", ["a,b", "c,d"]);
    for (const value of ["", "none", "a\nb", HASH_OF_A]) {
      await expectHashed(["--stdin", "4", "--force"], `${value}\n`, [value]);
    }
    const { stdout } = await command(["--force", "\ufffd", SALT]);
    expect(stdout).to.equal(`${bcrypt.hashSync("\ufffd", SALT)}\n`);
  });

  it("is still refused under --force if no hash of it would be right", async () => {
    const CASES = [
      [["--stdin"], "hunter2".repeat(11), /72 bytes/],
      [LINES, "hunter2".repeat(11), /72 bytes/],
      [[...LINES, "--wrap", "md5"], "hunter2", /Not a digest/],
      [CSV, "id,password\n1,hunter2,x\n", /3 cells/],
      [CSV, "name,password\npassword,name\nhunter2,ada\n", /second header/],
      [CSV, "Password,,\nid,password,name\n1,hunter2,ada\n", /second header/],
      [["--report"], "", /--force cannot be used/],
      [[], "", /--force needs/],
    ];
    for (const [args, input, cause] of CASES) {
      const { code, stdout, stderr } = await commandOnFile([...args, "--force"], input);
      expect([code, stdout], input).to.eql([2, ""]);
      expect(stderr).to.match(cause).and.not.include("hunter2");
    }
  });
});

describe("the values in ../shared/cases", () => {
  it("are refused or hashed, as they are labelled", async function () {
    const cases = sharedCases("not-passwords") ?? skip(this, "../shared/cases is absent");
    await expectRefused(Object.values(cases.stop).flat(), "(mark for no value|a hash)");
    await expectHashed(LINES, asLines(cases.hash), cases.hash);
    await expectHashed(CSV, asCsv(cases.hash), cases.hash);
  });
});

describe("an input that is not a list of passwords", () => {
  const rows = (by) => times(30, (id) => `ada${id}${by}hunter2`);

  it("is refused if it is CSV or JSON, before anything is written", async () => {
    const tables = [
      ...[",", ";", "\t", "|", ":"].map(rows),
      ["name,password", "ada,hunter2"],
      ["Users", "", "name,password", "ada,hunter2"],
      ['"hunter2"', '"hunter3"'],
      times(5, (id) => `${id},${digest("sha512", "a", "hex")}`),
    ];
    for (const lines of tables) await expectMistake(LINES, asLines(lines), /Line 1: .* --csv/);
    await expectMistake([...LINES, "--wrap", "md5"], `1,${MD5}\n2,${MD5}\n`, /--csv/);
    const json = JSON.stringify([{ password: "hunter2" }], null, 2);
    await expectMistake(LINES, json, /Line 1: .* is JSON/);
    await expectMistake(CSV, json, /Row 1: .* is JSON/);
  });

  it("is refused if its lines come one by one", async () => {
    const child = await startCommand(LINES);
    const ended = once(child, "exit");
    child.stdin.on("error", () => {});
    for (const line of rows(",").slice(0, 3)) {
      child.stdin.write(`${line}\n`);
      await sleep(300);
    }
    child.stdin.end();
    expect(await child.stdout.toArray()).to.eql([]);
    expect(await ended).to.eql([2, null]);
  });

  it("is not seen in a few odd passwords, or in the commas of hashes", async () => {
    const lines = ["password", "a,b", "c;d", "e, f", "g", "h"];
    await expectHashed(LINES, asLines(lines), lines);
    const withCommas = HASHES.filter((hash) => hash.includes(","));
    expect((await command(["--report"], asLines(withCommas))).stderr).to.equal("");
  });

  it("is refused if a second row could be the header, and leaves no password in clear", async () => {
    const FILES = [
      "password\nhunter2\nhunter2b\npassword;1\n",
      "password\nhunter2\npassword\nhunter2b\n",
      "Password\nname;password\nada;hunter2\n",
      "Password,,\nid,password,2024\n1,hunter2,x\n",
      "pwd\nhunter2\nhunter2b\npassword;x\n",
      "hunter2\nhunter2b\npassword;1\n",
      "name,pwd\nada,hunter2\nid,name,password\n1,bob,hunter2b\n",
      ...[
        "password,name",
        "Password,NAME",
        '\ufeff"password","name"',
        "password,Benutzer",
        "pwd,email",
        "email,password",
        "password;name",
      ].map((header) => `name,password\nada,hunter2\n${header}\nhunter2b,bob\n`),
      "name,password,2024\nada,hunter2,x\npassword,name,2024\nhunter2b,bob,x\n",
    ];
    for (const file of FILES) {
      const [piped, { code, stdout }] = await Promise.all([
        command(CSV, file),
        commandOnFile(CSV, file),
      ]);
      expect([piped.code, code, stdout], file).to.eql([2, 2, ""]);
      expect(piped.stderr, file).to.match(
        /^bcrypt: Row \d: .*(second header|looks like data|1 cell)/,
      );
      expect(piped.stdout + piped.stderr, file).not.to.include("hunter2");
    }
  });

  it("is not seen in a user's row that has the column's name", async () => {
    await expectHashed(CSV, "name,password\nada,password\n", ["password"]);
    await expectHashed(CSV, "id,provider,password\n1,password,a\n", ["a"]);
    await expectHashed([...CSV, "--force"], "name,password\npassword,a\n", ["a"]);
  });
});

describe("a table that comes as a file", () => {
  it("is checked whole before the first hash, and its first 20 doubtful rows are named", async () => {
    // At this cost, one hash would take days.
    const lines = times(30_000, (at) => (at > 20_000 && at % 100 === 0 ? "None" : "hunter2"));
    const { code, stdout, stderr } = await commandOnFile(["--lines", "31"], asLines(lines));
    expect([code, stdout]).to.eql([2, ""]);
    expect(stderr.match(/Line \d+/g)).to.eql(times(20, (at) => `Line ${20_101 + 100 * at}`));
    expect(stderr).to.match(/Nothing was written. Doubtful rows: 99\n$/);
  });

  it("is checked for all else that would stop the run", async () => {
    const FILES = [
      [LINES, `a\n${"x".repeat(72)}\n`, /Line 2: .*72 bytes/],
      [LINES, Buffer.from("a\nNULL\nZoë\n", "latin1"), /Line 2: .*\n.*Line 3: .*not valid text/],
      [LINES, "a\nb\rc\n", /Line 2: .*stray CR/],
      [
        [...LINES, "--wrap", "md5"],
        `${MD5}\nNULL\n${MD5}0\n`,
        /Line 2: .*\n.*Line 3: Not a digest/,
      ],
      [CSV, 'id,password\n1,a\n2\n3,"b"c\n4,"d', /Row 3: .*\n.*Row 4: .*\n.*Row 5: .*never closed/],
    ];
    for (const [args, file, causes] of FILES) {
      const { code, stdout, stderr } = await commandOnFile(args, file);
      expect([code, stdout]).to.eql([2, ""]);
      expect(stderr).to.match(causes);
    }
  });

  it("is then hashed from its start, however it was saved", async () => {
    for (const file of Object.values(savedForms(["é", "b"]))) {
      await expectHashed(LINES, file, ["é", "b"]);
    }
  });

  it("is hashed from where a shell's `read` left it", async function () {
    skipWithoutBash(this);
    const cwd = scratchFolder();
    const passwords = times(3, (at) => `é${at}`);
    writeFiles(cwd, { "in.txt": asLines(["NULL", ...passwords]) });
    await inShell("{ read -r header; bcrypt --lines 4; } < in.txt > out.txt", { cwd });
    const hashes = readFileSync(join(cwd, "out.txt"), "utf8").match(HASH);
    expect(hashes.map((hash, at) => bcrypt.compareSync(passwords[at], hash))).to.eql([
      true,
      true,
      true,
    ]);
  });
});
