// What the check of a whole table finds, and how it says so.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import fc from "fast-check";
import { command, commandOnFile, inShell, savedForms, startCommand } from "../support/command.js";
import { HASH_OF_A } from "../support/known.js";
import { skipWithoutBash, times, until } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";
import {
  CSV,
  HASH,
  LINES,
  MD5,
  asLines,
  expectHashed,
  expectStopped,
  findingsIn,
} from "../support/tables.js";

/** At this cost, one hash would take days. */
const NEVER_ENDING = ["--lines", "31"];

describe("a table that comes as a file", () => {
  it("is checked whole before the first hash, and no finding hides another", async () => {
    const lines = times(30_000, (at) => (at > 20_000 && at % 100 === 0 ? "None" : "hunter2"));
    lines.push(" hunter2\\\\", HASH_OF_A, "hunter2 ", "hunter2".repeat(11));
    const { code, stdout, stderr } = await commandOnFile(NEVER_ENDING, asLines(lines));
    expect([code, stdout]).to.eql([2, ""]);
    const firstFive = times(5, (at) => `Line ${20_101 + 100 * at}`).join(", ");
    const EXPECTED = [
      [/placeholder/, 99, `${firstFive} and 94 more`, /copy/],
      [/spaces/, 2, "Line 30001, Line 30003", /hash it/],
      [/escape/, 1, "Line 30001", /hash it/],
      [/a hash already/, 1, "Line 30002", /copy/],
      [/72 bytes/, 1, "Line 30004", /stop/],
    ];
    const found = findingsIn(stderr);
    expect(found).to.have.length(EXPECTED.length);
    for (const [at, [cause, count, places, withForce]] of EXPECTED.entries()) {
      expect(found[at]).to.include({ count, places });
      expect(found[at].cause).to.match(cause);
      expect(found[at].withForce).to.match(withForce);
    }
    expect(stderr).to.match(/Nothing was written, because of 103 rows\n$/);
    expect(stderr).not.to.match(/None|hunter2/);

    await expectStopped([...NEVER_ENDING, "--force"], asLines(lines), /72 bytes/);
  });

  it("is checked for all else that would stop the run", async () => {
    const FILES = [
      [
        LINES,
        Buffer.from("a\nNULL\nZoë\n*\n", "latin1"),
        [/placeholder/, /valid text.*No later row/],
      ],
      [LINES, "a\nb\rc\n", [/stray CR/]],
      [[...LINES, "--wrap", "md5"], `${MD5}\nNULL\n${MD5}0\n`, [/placeholder/, /not a digest/]],
      [
        CSV,
        'id,password\n1\n2,a,b\n3,"b"c\n4,"d',
        [/1 cell/, /3 cells/, /closing/, /never closed/],
      ],
    ];
    for (const [args, file, causes] of FILES) {
      const { code, stdout, stderr } = await commandOnFile(args, file);
      const found = findingsIn(stderr);
      expect([code, stdout, found.length], stderr).to.eql([2, "", causes.length]);
      for (const [at, cause] of causes.entries()) expect(found[at].cause).to.match(cause);
    }
  });

  it("counts rows of any wrong width as one finding", async () => {
    const rows = times(50, (at) => `1,a${",b".repeat(at + 1)}`);
    const { found } = await expectStopped(CSV, asLines(["id,password", ...rows]), /cells/, 50);
    expect(found).to.have.length(1);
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

describe("the commands that export proper CSV", () => {
  const EXPORT = /^ {2}psql .*FORMAT csv.*\n {2}mysql /gm;

  async function expectAdvice(args, input, count) {
    for (const run of [commandOnFile, command]) {
      const { code, stderr } = await run(args, input);
      expect([code, stderr.match(EXPORT)?.length ?? 0], input).to.eql([2, count]);
    }
  }

  it("are given once where an export's format is the cause", async () => {
    await expectAdvice(LINES, " a\n b\\\\c\n", 1);
    const FILES = [
      'id\tpassword\n1\t"a"\n',
      'id\tpassword\n1\t"a\n',
      'id\tpassword\n1\t"a"b"\n',
      "id,password\n1,a\\,b\n",
      'id,password\n1,"a\\"b"\n',
    ];
    for (const file of FILES) await expectAdvice(CSV, file, 1);
  });

  it("are not given for any other cause", async () => {
    await expectAdvice(LINES, `NULL\n${HASH_OF_A}\n1.23457E+11\n`, 0);
    await expectAdvice(CSV, "id,password\n1,a,b\n", 0);
  });
});

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const ALPHANUMERIC = `${LETTERS}${LETTERS.toUpperCase()}0123456789`;
const SYMBOLS = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

/** Passwords as a generator makes them, with every character and length as likely as any other. */
function generated(count, alphabet, minLength, maxLength) {
  const character = fc.constantFrom(...alphabet);
  const password = fc.string({ unit: character, minLength, maxLength, size: "max" });
  return fc.sample(fc.noBias(password), count);
}

describe("generated passwords", () => {
  const ALPHABETS = {
    "no symbols": ALPHANUMERIC,
    "a few symbols": `${ALPHANUMERIC}!@#$%^&*`,
    "every symbol": ALPHANUMERIC + SYMBOLS,
  };
  for (const [name, alphabet] of Object.entries(ALPHABETS)) {
    it(`are seldom taken for hashes or placeholders: ${name}`, async () => {
      const lines = [...generated(100_000, alphabet, 8, 24), "x".repeat(72)];
      const { stderr } = await commandOnFile(NEVER_ENDING, asLines(lines));
      const mistaken = findingsIn(stderr).filter(({ cause }) =>
        /hash|digest|placeholder|label/.test(cause),
      );
      expect(stderr).to.include("Line 100001");
      expect(
        mistaken.reduce((sum, { count }) => sum + count, 0),
        stderr,
      ).to.be.at.most(10);
    });
  }
});

describe("the shape of DES crypt", () => {
  const DES = times(150, (at) => `ab${String(at).padStart(3, "0")}Qx7LmZpw`);
  const others = (count) => times(count, (at) => `tulip${at}`);

  async function expectKept(lines, runs = [commandOnFile, command]) {
    for (const run of runs) {
      const stopped = await run(LINES, asLines(lines));
      expect(stopped.code).to.equal(2);
      expect(stopped.stderr).to.include("DES crypt");
      expect(stopped.stdout.split("\n").length).to.be.at.most(lines.indexOf(DES[0]) + 1);
      const { code, stdout } = await run([...LINES, "--force"], asLines(lines));
      const expected = lines.map((line) => (line.startsWith("tulip") ? "#" : line));
      expect([code, stdout.replace(HASH, "#")]).to.eql([0, asLines(expected)]);
    }
  }

  async function expectAllHashed(lines) {
    await expectHashed(LINES, asLines(lines), lines);
    const { code, stdout } = await command(LINES, asLines(lines));
    expect([code, stdout.match(HASH).length]).to.eql([0, lines.length]);
  }

  it("is a hash where most of the column has it", async () => {
    await expectKept(DES.slice(0, 2));
    await expectKept([...others(9), ...DES.slice(0, 10)]);
    await expectKept([...DES.slice(0, 10), ...others(9)]);
    await expectKept([DES[0], ...others(30), ...DES.slice(1)]);
  });

  it("is then a hash whatever its letter case, and when it is locked", async () => {
    await expectKept([...DES.slice(0, 5), "ab001qx7lmzpw", `!${DES[5]}`]);
  });

  it("is judged without the placeholders and other hashes of a half-converted table", async () => {
    const lines = [DES[0], ...times(20, () => [HASH_OF_A, "*"]).flat(), DES[1]];
    const { stdout } = await commandOnFile([...LINES, "--force"], asLines(lines));
    expect(stdout).to.equal(asLines(lines));
  });

  it("is judged by the whole of a file, wherever its rows stand", async () => {
    await expectKept([...others(149), ...DES], [commandOnFile]);
    const lines = [...DES, ...others(150)];
    await expectHashed(LINES, asLines(lines), lines);
  });

  it("is copied under --wrap too", async () => {
    const { code, stdout } = await commandOnFile(
      [...LINES, "--wrap", "md5", "--force"],
      asLines(DES),
    );
    expect([code, stdout]).to.eql([0, asLines(DES)]);
  });

  it("is a password anywhere else", async () => {
    await expectAllHashed(["MyNewPass2022"]);
    await expectAllHashed([...DES.slice(0, 10), ...others(10)]);
    await expectAllHashed(times(30, () => "Sunflower2026"));
    await expectAllHashed(generated(300, ALPHANUMERIC, 13, 13));
  });

  it("holds back an open pipe for no more than 100 rows", async () => {
    const PIPES = [
      ["MyNewPass2022", ...times(99, () => "")],
      [...others(99), "MyNewPass2022"],
    ];
    for (const lines of PIPES) {
      const child = await startCommand(LINES);
      child.stdin.write(asLines(lines));
      let output = "";
      child.stdout.on("data", (data) => (output += data));
      await until(() => output.split("\n").length > lines.length);
      child.kill();
      expect(output.match(HASH)).to.have.length(lines.filter(Boolean).length);
    }
  });

  it("does not keep a pipe's earlier rows from being written when a later one is bad", async () => {
    const input = Buffer.from(asLines(["MyNewPass2022", "tulip", "Zoë"]), "latin1");
    const { code, stdout } = await command(LINES, input);
    expect([code, stdout.match(HASH).length]).to.eql([2, 2]);
  });
});
