import { readFileSync } from "node:fs";
import { join } from "node:path";
import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { command, expectMistake, inShell } from "../support/command.js";
import { codeUnder } from "../support/docs.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { skipWithoutUlimit, times } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";
import { digest } from "../support/rows.js";

function folderWith(files) {
  const cwd = scratchFolder();
  writeFiles(cwd, files);
  return { cwd, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

describe("the command's output, to a file that fills", () => {
  // Bash counts this limit in blocks of 1,024 bytes.
  const LIMIT = "ulimit -f 1;";

  it("fails in every mode, and leaves no part of a result", async function () {
    skipWithoutUlimit(this);
    const before = `${"x".repeat(1009)}\n`;
    const calls = [
      "bcrypt a 4",
      "echo a | bcrypt --stdin 4",
      "echo a | bcrypt --lines 4",
      "printf 'name,a long name,password\\n' | bcrypt --lines --csv password",
      "echo | bcrypt --report",
      `bcrypt --inspect '${HASH_OF_A}'`,
    ];
    for (const call of calls) {
      const { cwd, read } = folderWith({ out: before });
      const { code, stderr } = await inShell(`${LIMIT} ${call} >> out`, { cwd });
      expect(stderr, call).to.match(/^bcrypt: Cannot write the output: EFBIG/);
      expect([code, read("out")], call).to.eql([2, before]);
    }
  });

  it("is resumed by the manual's commands, wherever it was cut", async function () {
    skipWithoutUlimit(this);
    const passwords = times(30, (line) => `password ${line}`);
    const digests = passwords.map((text) => `${digest("md5", text, "hex")}\n`).join("");
    const { cwd, read } = folderWith({ "digests.txt": digests });
    const resume = codeUnder("docs/command.md", "Resuming", "sh").replace(
      "--lines 12",
      "--lines 4",
    );
    const first = "bcrypt --lines 4 --wrap md5 < digests.txt > hashes.txt";
    expect((await inShell(`${LIMIT} ${first}`, { cwd })).code).to.equal(2);
    const whole = read("hashes.txt");
    expect(whole).to.match(/^(.{70}\n)+$/);

    // A process that is killed, or that writes through a pipe, cannot take half a line back.
    for (const left of [whole, whole.slice(0, -1), whole.slice(0, 100), whole.slice(0, 9), ""]) {
      writeFiles(cwd, { "hashes.txt": left });
      expect(await inShell(resume, { cwd })).to.include({ code: 0, stderr: "" });
      const hashes = read("hashes.txt").trimEnd().split("\n");
      const policy = createPolicy({ cost: 4 });
      const answers = hashes.map((hash, at) => policy.verify(passwords[at], hash));
      expect(await Promise.all(answers)).to.eql(passwords.map(() => true));
    }
  });
});

describe("bcrypt --escape", () => {
  const FORMS = {
    compose: `$$2b$$04$$${HASH_OF_A.slice(7)}\n`,
    dotenv: `\\$2b\\$04\\$${HASH_OF_A.slice(7)}\n`,
  };

  it("escapes a new hash, or one that it is given", async () => {
    for (const [file, stdout] of Object.entries(FORMS)) {
      const calls = [
        ["--stdin", SALT, "--escape", file],
        ["--escape", file, "--variant", "2b", "--stdin", SALT],
        [`--escape=${file}`, "a", SALT],
        ["--escape", file, HASH_OF_A],
        ["--escape", file, FORMS.compose],
      ];
      for (const args of calls) {
        expect(await command(args, "a"), args.join(" ")).to.include({
          code: 0,
          stdout,
          stderr: "",
        });
      }
    }
    const { stdout } = await command(["--lines", "4", "--escape", "compose"], "a\n\n");
    expect(stdout).to.match(/^\$\$2b\$\$04\$\$.{53}\n\n$/);
    expect(bcrypt.compareSync("a", stdout.trim().replaceAll("$$", "$"))).to.equal(true);
  });

  it("never prints a hash that is not escaped, or that of a damaged hash", async () => {
    await expectMistake(["--escape", "yaml", "hunter2"], "", /compose, dotenv/);
    await expectMistake(["--escape", "compose"], "hunter2", /needs --stdin/);
    await expectMistake(["--escape", "compose", "b4"], "", /single quotes/);
    await expectMistake(["--lines", "--csv", "a", "--escape", "dotenv"], "", /cannot be used/);
    expect(await command(["a", "4", "--escape", "compose"])).to.include({ code: 1, stdout: "" });
  });
});
