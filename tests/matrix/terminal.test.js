// The installed command on a real pseudo-terminal, which `script` provides, and among other tools.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { inShell, withCommand } from "../support/command.js";
import { codeUnder } from "../support/docs.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { times, until } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { run, scratchFolder, succeed } from "../support/process.js";
import { nodeOf } from "./support/tools.js";

/** Runs a shell line, and types each answer once its cue is on the screen. */
async function onTerminal(line, ...dialogue) {
  // The trap keeps the shell alive through Ctrl-C, to report on the terminal afterwards.
  const shell = `trap : INT; before=$(stty -g); ${line}; echo "exit $?"; [ "$(stty -g)" = "$before" ] && echo restored`;
  const env = { ...process.env, ...(await withCommand()) };
  const child = spawn("script", ["-qc", shell, "/dev/null"], { env, timeout: 100_000 });
  const closed = once(child, "close");
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  for (const [cue, keys] of dialogue) {
    await until(() => cue.test(screen) || child.exitCode !== null);
    expect(screen).to.match(cue);
    child.stdin.write(keys);
  }
  await closed;
  expect(screen).to.match(/restored\s*$/);
  return { screen, code: Number(/exit (\d+)/.exec(screen)[1]) };
}

const CTRL_C = "\x03";
const BAR = /\[#*-+\] \d+%, [\d.]+ \w+ left/;

describe("the command on a terminal", () => {
  it("prompts twice without echo, and lets a typo be erased", async () => {
    const typed = [
      [/Password: /, "hunter2 é\r"],
      [/Again: /, "hunter2 éé\x7f\r"],
    ];
    const { screen, code } = await onTerminal(`bcrypt --stdin '${SALT}'`, ...typed);
    expect(screen).to.include(bcryptjs.hashSync("hunter2 é", SALT)).and.not.include("hunter2");
    expect(code).to.equal(0);
  });

  it("takes a password as it is typed, and refuses only one that is too long", async () => {
    const typedTwice = (password) =>
      onTerminal(
        `bcrypt --stdin '${SALT}'`,
        [/Password: /, `${password}\r`],
        [/Again: /, `${password}\r`],
      );
    for (const password of ["None", " a\\\\b ", "1.23457E+11"]) {
      const { screen } = await typedTwice(password);
      expect(screen).to.include(bcryptjs.hashSync(password, SALT));
    }
    expect((await typedTwice("x".repeat(72))).screen).to.include("72 bytes");
  });

  it("refuses two passwords that differ, or none", async () => {
    const differing = await onTerminal(
      "bcrypt --stdin",
      [/Password: /, "one\r"],
      [/Again: /, "two\r"],
    );
    expect([differing.code, /differ/.test(differing.screen)]).to.eql([2, true]);
    expect((await onTerminal("bcrypt --stdin", [/Password: /, "\x04"])).code).to.equal(2);
    const empty = await onTerminal("bcrypt --stdin", [/Password: /, "\r"], [/Again: /, "\r"]);
    expect([empty.code, /is empty/.test(empty.screen)]).to.eql([2, true]);
  });

  it("prompts once to verify", async () => {
    for (const [password, code] of Object.entries({ a: 0, b: 1 })) {
      const typed = [/Password: /, `${password}\r`];
      expect(await onTerminal(`bcrypt --verify '${HASH_OF_A}'`, typed)).to.include({ code });
    }
  });

  it("stops for Ctrl-C at the prompt", async () => {
    expect((await onTerminal("bcrypt --stdin", [/Password: /, `hun${CTRL_C}`])).code).to.equal(130);
  });

  it("does not exit with 1 for Ctrl-C where a signal would, as on Windows", async () => {
    const cwd = scratchFolder();
    writeFiles(cwd, {
      "windows.cjs": `Object.defineProperty(process, "platform", { value: "win32" });
        process.kill = () => process.exit(1);`,
    });
    const line = `NODE_OPTIONS='--require ${cwd}/windows.cjs' bcrypt --verify '${HASH_OF_A}'`;
    expect((await onTerminal(line, [/Password: /, CTRL_C])).code).to.equal(130);
    const slow = line.replace("$04$", "$25$");
    expect((await onTerminal(slow, [/Password: /, "a\r"], [BAR, CTRL_C])).code).to.equal(130);
  });

  it("hashes on a Node that has no global performance", async () => {
    const { screen } = await onTerminal(`${nodeOf(10)} "$(command -v bcrypt)" a '${SALT}'`);
    expect(screen).to.include(HASH_OF_A);
  });

  const SLOW = [
    "bcrypt a 25",
    "echo a | bcrypt --stdin 25",
    "seq 5000 | bcrypt --lines 12 >/dev/null",
    'file=$(mktemp); seq 5000 >"$file"; { rm "$file"; bcrypt --lines 12; } <"$file" >/dev/null',
  ];
  for (const line of SLOW) {
    it(`shows the time left, and stops for Ctrl-C: ${line}`, async () => {
      expect((await onTerminal(line, [BAR, CTRL_C])).code).to.equal(130);
    });
  }

  it("shows no bar for quick work, and keeps it out of the results", async () => {
    expect((await onTerminal("bcrypt a 4")).screen).not.to.include("[");
    const { screen } = await onTerminal('echo "<$(bcrypt a 16)>"');
    expect(screen)
      .to.match(BAR)
      .and.match(/\r +\r<\$2b\$16\$.{53}>/);
  });
});

describe("the command among other tools", () => {
  const recipe = (heading) =>
    codeUnder("docs/command.md", heading, "sh").replace(" 12", " 4").trim();

  it("replaces a user's line in a file that Apache's htpasswd verifies", async () => {
    const cwd = scratchFolder();
    const path = join(cwd, ".htpasswd");
    const set = async (input) => (await inShell(recipe(".htpasswd"), { cwd, input })).code;
    const verify = async (name, input) =>
      (await run("htpasswd", ["-vi", path, name], { input })).code;

    expect([await set("old\n"), await verify("alice", "old")]).to.eql([0, 0]);
    const others = ["alice2", "ali", "malice"];
    for (const name of others) await succeed("htpasswd", ["-b", path, name, "theirs"]);
    writeFiles(cwd, { ".htpasswd": readFileSync(path, "utf8").trimEnd() });
    chmodSync(path, 0o640);

    expect(await set("päss word\n")).to.equal(0);
    expect([await verify("alice", "päss word"), await verify("alice", "old")]).to.eql([0, 3]);
    for (const name of others) expect(await verify(name, "theirs"), name).to.equal(0);
    expect(statSync(path).mode & 0o777).to.equal(0o640);
  });

  it("leaves .htpasswd alone when there is no good password", async () => {
    const cwd = scratchFolder();
    const before = `alice:${HASH_OF_A}\n`;
    writeFiles(cwd, { ".htpasswd": before });
    for (const input of ["", "\n", "x".repeat(73)]) {
      expect((await inShell(recipe(".htpasswd"), { cwd, input })).code).not.to.equal(0);
    }
    const typed = [
      [/Password: /, "one\r"],
      [/Again: /, "two\r"],
    ];
    expect((await onTerminal(`cd ${cwd} && ${recipe(".htpasswd")}`, ...typed)).code).to.equal(2);
    expect(readdirSync(cwd)).to.eql([".htpasswd"]);
    expect(readFileSync(join(cwd, ".htpasswd"), "utf8")).to.equal(before);
  });

  it("keeps a table's order under GNU parallel", async () => {
    const passwords = times(2500, (line) => (line % 50 ? `password ${line}` : ""));
    const cwd = scratchFolder();
    writeFiles(cwd, { "passwords.txt": `${passwords.join("\n")}\n` });
    expect(await inShell(recipe("Several machines"), { cwd })).to.include({ code: 0 });
    const rows = readFileSync(join(cwd, "hashes.txt"), "utf8").split("\n").slice(0, -1);
    const opened = rows.map((row, at) =>
      passwords[at] ? bcryptjs.compare(passwords[at], row) : !row,
    );
    expect(await Promise.all(opened)).to.eql(passwords.map(() => true));
  });
});
