import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import { BUILD_ID, VERSION } from "../../src/support/generated.ts";
import { FROZEN } from "../passwords/frozen.js";
import { command, expectMistake, savedForms, withCommand } from "../support/command.js";
import { readPage } from "../support/docs.js";
import { HASH_OF_A, SALT, hashAt } from "../support/known.js";
import { skipWithoutBash } from "../support/outcome.js";
import { run } from "../support/process.js";
import { plain } from "../support/rows.js";

describe("bcrypt --stdin", () => {
  it("gives one hash however the password was saved", async () => {
    const stdout = `${bcrypt.hashSync("pä ss\u0a0a", SALT)}\n`;
    for (const [name, input] of Object.entries(savedForms(["pä ss\u0a0a"]))) {
      expect(await command(["--stdin", SALT], input), name).to.include({
        stdout,
        stderr: "",
        code: 0,
      });
    }
  });

  it("drops one line end only, and defaults to cost 10", async () => {
    const hash = (await command(["--stdin", "--variant", "2y", "--force"], "a\n\n")).stdout.trim();
    expect(hash).to.match(/^\$2y\$10\$/);
    expect(bcrypt.compareSync("a\n", hash)).to.equal(true);
  });

  it("names each mistake", async () => {
    await expectMistake(["--stdin"], "hunter2".repeat(11), /72 bytes/);
    await expectMistake(["--stdin"], "hunter2!".repeat(9), /72 bytes or more/);
    await expectMistake(["--stdin"], Buffer.alloc(1e7, "hunter2"), /over \d+ bytes/);
    await expectMistake(["--stdin"], Buffer.from("hunter2é", "latin1"), /UTF-8/);
    await expectMistake(["--stdin"], Buffer.from("hunter2", "utf16le"), /UTF-16/);
    await expectMistake(["--stdin", "3"], "a", /4 to 31/);
    await expectMistake(["--stdin", "hunter2"], "a", /neither rounds nor a salt/);
    await expectMistake(["--stdin", "--hunter2"], "a", /not a known flag/);
    await expectMistake(["--stdin", "--variant", "2x"], "a", /2a, 2b, 2y/);
    await expectMistake(["--stdin", "--variant", "2y", SALT], "a", /not match --variant 2y/);
    await expectMistake(["--stdin", "--lines"], "a", /cannot be used with/);
    await expectMistake(["--json"], "a", /needs --inspect/);
  });
});

describe("bcrypt --verify", () => {
  it("answers by its exit code, for every format that needs no setting", async () => {
    for (const stored of FROZEN.filter((row) => !row.startsWith("$seal"))) {
      const answers = await Promise.all(
        ["pässword\r\n", "password\n"].map((input) => command(["--verify", stored], input)),
      );
      expect(
        answers.map(({ code, stdout }) => `${code}${stdout}`),
        stored,
      ).to.eql(["0", "1"]);
    }
  });

  it("opens old rows of long passwords, and of bytes that are no text", async () => {
    for (const password of ["x".repeat(100), Buffer.from("é", "latin1")]) {
      expect(await command(["--verify", plain(password)], password)).to.include({ code: 0 });
    }
  });

  it("takes a password of up to 16,384 bytes, however it was saved", async () => {
    const longest = "x".repeat(16_384);
    for (const [name, input] of Object.entries(savedForms([longest]))) {
      expect(await command(["--verify", plain(longest)], input), name).to.include({ code: 0 });
    }
    for (const input of Object.values(savedForms([`${longest}x`]))) {
      await expectMistake(["--verify", HASH_OF_A], input, /over 16384 bytes/);
    }
  });

  it("names each mistake", async () => {
    await expectMistake(["--verify"], "a", /needs a hash/);
    await expectMistake(["--verify", "hunter2"], "a", /no known hash format/);
    await expectMistake(["--verify", HASH_OF_A, "hunter2"], "a", /never the password/);
    await expectMistake(["--verify", HASH_OF_A.slice(0, 50)], "a", /cut short/);
    await expectMistake(["--verify", FROZEN.at(-1)], "a", /pepper/);
  });

  it("obeys BCRYPT_MAX_COST, as the manual says", async () => {
    const limited = await command(["--verify", hashAt(5)], "a", { BCRYPT_MAX_COST: "4" });
    expect([limited.code, limited.stderr]).to.eql([
      2,
      "bcrypt: Cost 5 is above the maxCost of 4\n",
    ]);
    expect(readPage("docs/command.md")).to.match(/`--verify`.*`BCRYPT_MAX_COST`/);
  });

  it("advises single quotes for a hash that a real shell has mangled", async function () {
    skipWithoutBash(this);
    const env = await withCommand();
    const plainOnes = ["04$a", "10$a", "12$.", "12$9"].map(
      (part) => `$2y$${part}${HASH_OF_A.slice(8)}`,
    );
    for (const stored of [...plainOnes, ...FROZEN.slice(0, 14)]) {
      const calls = [
        run("sh", ["-c", `bcrypt --verify "${stored}"`], { env }),
        run("bash", ["-c", `bcrypt --inspect ${stored}`], { env }),
      ];
      for (const { code, stderr } of await Promise.all(calls)) {
        expect(stderr, stored).to.include("single quotes");
        expect(code).to.equal(2);
      }
    }
  });
});

describe("the command's other modes", () => {
  it("--inspect describes a hash, or what is wrong with it", async () => {
    const described = await command(["--inspect", `{bcrypt}${HASH_OF_A}`]);
    expect(described.stdout).to.equal("format: spring\nvariant: 2b\ncost: 4\n");
    const { stdout } = await command(["--inspect", HASH_OF_A, "--json"]);
    expect(JSON.parse(stdout)).to.eql({ format: "bcrypt", variant: "2b", cost: 4, pepperId: null });
    await expectMistake(["--inspect", "$argon2id$v=19$x"], "", /Argon2/);
    const failed = await command(["--json", "--inspect", HASH_OF_A.slice(0, 50)]);
    expect(failed).to.include({ code: 2, stdout: "" });
    expect(JSON.parse(failed.stderr).code).to.equal("ERR_STORED_CUT_SHORT");
  });

  it("say how a file comes in, where one is named", async () => {
    const calls = [
      ["--report", "hashes.txt"],
      ["--report", "--csv", "hash", "/tmp/dump"],
      ["--lines", "12", "passwords.txt"],
      ["--stdin", "password.txt"],
    ];
    for (const args of calls)
      await expectMistake(args, "", /^(?!.*4 to 31).*on standard input: add < file/);
    await expectMistake(["--report", "3"], "", /4 to 31/);
  });

  it("--calibrate prints a table, and chooses the dearest cost that fits", async () => {
    // This clock advances by 60 ms for each hash that ends, whatever its cost.
    const clock = `const engine = () => globalThis[Symbol.for("bcrypt-shoal/${BUILD_ID}")].get("engine/node");
      performance.now = () => 60 * (engine()?.completed ?? 0);`;
    const preload = `--import=data:text/javascript,${encodeURIComponent(clock)}`;
    const env = { NODE_OPTIONS: preload, BCRYPT_THREADS: "0" };
    const { stdout } = await command(["--calibrate", "900"], "", env);
    expect(stdout.split("\n")).to.eql([
      "cost  time a hash  logins a second",
      "  10        60 ms             8.33",
      "  11       120 ms             4.17",
      "  12       240 ms             2.08",
      "  13       480 ms             1.04",
      "  14       960 ms            0.521",
      "",
      "For 900 ms, choose cost 13.",
      "",
    ]);
    await expectMistake(["--calibrate", "soon"], "", /milliseconds/);
  });

  it("--help shows examples, and --version the version", async () => {
    expect((await command(["--help"])).stdout).to.include(`bcrypt --verify '${HASH_OF_A}'`);
    expect(await command(["--version"])).to.include({ code: 0, stdout: `${VERSION}\n` });
  });
});
