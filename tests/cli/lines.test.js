import { once } from "node:events";
import { text as textOf } from "node:stream/consumers";
import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { rowsOf } from "../../src/cli/input/table.ts";
import {
  collect,
  command,
  expectMistake,
  inChunks,
  savedForms,
  inShell,
  startCommand,
} from "../support/command.js";
import { skipWithoutBash, times } from "../support/outcome.js";
import { digest } from "../support/rows.js";

const policy = createPolicy({ cost: 4 });

/** Line by line, the output must be opened by `passwords`, and be empty where they are. */
async function expectRows(stdout, passwords, label) {
  const rows = stdout.split("\n");
  expect(rows.pop(), label).to.equal("");
  const opened = rows.map((row, at) => (passwords[at] ? policy.verify(passwords[at], row) : !row));
  expect(await Promise.all(opened), label).to.eql(passwords.map(() => true));
}

describe("bcrypt --lines", () => {
  it("keeps the order of many lines", async () => {
    const passwords = times(1000, (line) => (line % 97 ? `password ${line}` : ""));
    await expectRows((await command(["--lines", "4"], passwords.join("\n"))).stdout, passwords);
    const { stdout } = await command(["--lines", "--variant", "2a"], "a");
    expect([stdout.slice(0, 7), bcrypt.compareSync("a", stdout.trim())]).to.eql(["$2a$10$", true]);
    expect(await command(["--lines"], "")).to.include({ code: 0, stdout: "" });
  });

  it("reads passwords and digests however they were saved", async () => {
    const passwords = ["a b", "", "päss😀", "\u0a01\u0100\u0a01", "last"];
    const digests = passwords.map(
      (text) => text && ` ${digest("md5", text, "hex").toUpperCase()}\t`,
    );
    for (const [lines, flags] of [
      [passwords, []],
      [digests, ["--wrap", "md5"]],
    ]) {
      for (const [name, input] of Object.entries(savedForms(lines))) {
        await expectRows(
          (await command(["--lines", "4", ...flags], input)).stdout,
          passwords,
          name,
        );
      }
    }
  });

  it("finds the same lines wherever the chunks are cut", async () => {
    const line = fc.string({
      unit: fc.constantFrom(..."a é😀\u0a00\u0a0d\u0100\ufffd"),
      minLength: 1,
    });
    const size = fc.integer({ min: 1, max: 9 });
    await fc.assert(
      fc.asyncProperty(fc.array(line, { minLength: 1 }), size, async (lines, step) => {
        for (const bytes of Object.values(savedForms(lines)).map((form) => Buffer.from(form))) {
          const rows = await collect(rowsOf(inChunks(bytes, step), { mode: "lines" }));
          expect(rows.map(({ value }) => value)).to.eql(lines);
        }
      }),
    );
  });

  it("stops at a bad line with its number, after all the lines before it", async () => {
    const passwords = times(150, (line) => `pässword${line}`);
    const digests = passwords.map((text) => digest("sha1", text, "hex"));
    const cases = [
      [passwords, [], Buffer.from("hunter2é", "latin1"), "not valid text"],
      [passwords, [], "None", "placeholder"],
      [passwords, [], "hunter2\rx", "stray CR"],
      [passwords, [], "hunter2".repeat(11), "72 bytes"],
      [passwords, [], "hunter2!".repeat(9), "72 bytes or more"],
      [passwords, [], "hunter2".repeat(1e6), "over 1048576 bytes"],
      [digests, ["--wrap", "sha1"], "hunter2", "not a digest"],
    ];
    for (const [good, flags, bad, cause] of cases) {
      const parts = [`${good.join("\n")}\n`, bad, `\n${good.join("\n")}`];
      const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
      const { code, stdout, stderr } = await command(["--lines", "4", ...flags], input);
      expect(stderr)
        .to.match(/^bcrypt: Line 151: .*\n$/)
        .and.include(cause)
        .and.not.include("hunter2");
      expect(code).to.equal(2);
      await expectRows(stdout, passwords);
    }
    await expectMistake(["--lines", "--wrap", "crc32"], "", /md5, sha1, sha256/);
  });

  it("takes a CR for a line end only where it cannot be part of a password", async () => {
    await expectMistake(["--lines", "4"], "hunter2\rx\ny\n", /Line 1: .*stray CR/);
    await expectRows((await command(["--lines", "4"], "a\r\nb\r")).stdout, ["a", "b"]);
    await expectRows((await command(["--lines", "4"], "a\r\r")).stdout, ["a", ""]);
  });

  it("stops at a bad line while its input is still open", async () => {
    const child = await startCommand(["--lines", "4"]);
    child.stdin.write(`${"x".repeat(73)}\n`);
    expect(await once(child, "exit")).to.eql([2, null]);
  });

  it("ends quietly at a closed pipe", async function () {
    skipWithoutBash(this);
    const { stdout, stderr } = await inShell("yes 2>&- | bcrypt --lines 4 | head -n 1");
    expect([stdout.length, stderr]).to.eql([61, ""]);
  });

  it("answers before the input ends", async () => {
    const child = await startCommand(["--lines", "4"]);
    child.stdin.write("a\n");
    const [output] = await once(child.stdout, "data");
    child.kill();
    await expectRows(String(output), ["a"]);
  });

  it("stops reading while its reader does not", async () => {
    // Corked output never drains. Once the command waits for that alone, Node ends it.
    const env = { NODE_OPTIONS: "--import=data:text/javascript,process.stdout.cork()" };
    const child = await startCommand(["--lines", "4"], env);
    // Empty lines need no hashing, so only the unread output can hold these back.
    let taken = 0;
    function feed(error) {
      if (error) return;
      if (++taken < 300) child.stdin.write("\n".repeat(1e4), feed);
      else child.stdin.end();
    }
    child.stdin.on("error", () => {}).write("\n", feed);
    const [stderr] = await Promise.all([textOf(child.stderr), once(child, "exit")]);
    expect(stderr).to.equal("");
    expect(taken).to.be.within(2, 299);
  });
});
