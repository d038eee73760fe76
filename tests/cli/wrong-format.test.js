// Input that is not the one table that --lines was told of.
import { once } from "node:events";
import { expect } from "chai";
import { FROZEN } from "../passwords/frozen.js";
import { command, commandOnFile, expectMistake, startCommand } from "../support/command.js";
import { MADE } from "../support/mixed-table.js";
import { sleep, times } from "../support/outcome.js";
import { digest } from "../support/rows.js";
import { CSV, LINES, MD5, asLines, expectHashed, expectStopped } from "../support/tables.js";

const HASHES = [...FROZEN, ...MADE.map(({ hash }) => hash)];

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
    await expectHashed([...LINES, "--force"], "a,b\nc,d\n", ["a,b", "c,d"]);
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
        /^bcrypt: Row \d: .*(second header|looks like data|1 cell|one column)/,
      );
      expect(piped.stdout + piped.stderr, file).not.to.include("hunter2");
    }
  });

  it("is refused even with --force if a row is plainly a second header", async () => {
    const FILES = [
      "name,password\npassword,name\nhunter2,ada\n",
      "Password,,\nid,password,name\n1,hunter2,ada\n",
      "Password\nname;password\nada;hunter2\n",
    ];
    for (const file of FILES) await expectStopped([...CSV, "--force"], file, /is a second header/);
  });

  it("is not seen in a user's row that has the column's name", async () => {
    await expectHashed(CSV, "name,password\nada,password\n", ["password"]);
    await expectHashed(CSV, "id,provider,password\n1,password,a\n", ["a"]);
    await expectHashed([...CSV, "--force"], "name,password\npassword,a\n", ["a"]);
  });
});
