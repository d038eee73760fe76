import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import fc from "fast-check";
import { FLAGS } from "../../src/cli/arguments/flags.ts";
import { suggestFlag } from "../../src/cli/arguments/typos.ts";
import { command, expectMistake } from "../support/command.js";
import { HASH_OF_A, SALT } from "../support/known.js";

const refusal = (advice) => new RegExp(`${advice}\\b.*put -- before it`);

describe("a typo in the command's arguments", () => {
  it("is refused where it stands for --verify, whose exit 0 would mean a match", async () => {
    const typos = ["--verfy", "-v", "-V", "-c", "-verify", "—verify", "--Verify", "--vrfy"];
    const words = ["verify", "VERIFY", "verfiy", "check", "--check", "compare", "--validate"];
    const calls = [
      ...[...typos, ...words].map((typo) => [typo, HASH_OF_A]),
      [`--verfy=${HASH_OF_A}`],
      [`--verify ${HASH_OF_A}`],
      ["compare", "hunter2", HASH_OF_A],
      ["verify", `alice:${HASH_OF_A}`],
      ["verify", "{SHA}L55TUjtiq8FBorTWAZ0jy6g129A="],
      ["--variant", "2b", "--verfy", HASH_OF_A],
    ];
    for (const args of calls) await expectMistake(args, "hunter2", refusal("meant --verify"));
    for (const flag of ["--help", "-h", "--version"]) {
      await expectMistake(["--verify", flag], "hunter2", /cannot be used with/);
    }
  });

  it("is refused where it is near another flag", async () => {
    const MEANT = {
      "--stdn": "stdin",
      "--stdin=12": "stdin",
      "--std-in": "stdin",
      "-lines": "lines",
      "--hel": "help",
      "-help": "help",
      "--calib": "calibrate",
      "--calibration": "calibrate",
      "--varient=2y": "variant",
      "-v": "verify or --version",
    };
    for (const [typo, flag] of Object.entries(MEANT)) {
      await expectMistake([typo, "4"], "", refusal(`meant --${flag}`));
    }
    await expectMistake(["inspect", HASH_OF_A], "", refusal("meant --inspect"));
    await expectMistake(["--lines", "--wrp", "md5"], "", /Argument 2 .* meant --wrap/);
  });

  it("is found for every single typo in every flag", () => {
    const edits = [
      (name, at) => name.slice(0, at) + name.slice(at + 1),
      (name, at, letter) => name.slice(0, at) + letter + name.slice(at),
      (name, at, letter) => name.slice(0, at) + letter + name.slice(at + 1),
      (name, at) => name.slice(0, at) + name.charAt(at + 1) + name[at] + name.slice(at + 2),
    ];
    const letters = fc.constantFrom(..."abcdefghijklmnopqrstuvwxyzEV");
    const parts = [fc.constantFrom(...FLAGS), fc.constantFrom(...edits), fc.nat(), letters];
    fc.assert(
      fc.property(...parts, (flag, edit, at, letter) => {
        const typed = edit(flag, at % flag.length, letter);
        expect(suggestFlag(`--${typed}`), typed).to.include(`--${flag}`);
      }),
    );
  });

  it("is refused where it is another tool's flag for the cost", async () => {
    const calls = [
      ...[
        "--cost",
        "--rounds",
        "--salt-rounds",
        "--saltRounds",
        "-c",
        "-C",
        "-r",
        "-R",
        "-nbBC",
      ].map((flag) => [flag, "12", "hunter2"]),
      ["--rounds=12"],
      ["-C12", "hunter2"],
    ];
    for (const args of calls) await expectMistake(args, "", refusal("rounds without a flag"));
    await expectMistake(["--stdin", "--cost", "12"], "hunter2", /rounds without a flag/);
  });

  it("is a password after --", async () => {
    for (const password of ["--verfy", "-v", "-h", "verify", "--cost", "--report", "-x"]) {
      const stdout = `${bcrypt.hashSync(password, SALT)}\n`;
      expect(await command(["--", password, HASH_OF_A])).to.include({
        code: 0,
        stdout,
        stderr: "",
      });
    }
  });

  it("leaves every other input a password, and warns where it may not be one", async () => {
    const FLAG_LIKE = ["-", "-x", "--hunter2", "--export", "--session", "-jason", "--cost=hunter2"];
    const WORDS = ["verify", "check", "help", "stdin", "cost", "hunter2"];
    for (const password of [...FLAG_LIKE, ...WORDS]) {
      const { code, stdout, stderr } = await command([password, SALT]);
      expect([code, stdout]).to.eql([0, `${bcrypt.hashSync(password, SALT)}\n`]);
      const warning = FLAG_LIKE.includes(password) ? /^bcrypt: warning: .*like a flag.*\n$/ : /^$/;
      expect(stderr, password).to.match(warning).and.not.include("hunter2");
    }
    const DOUBTS = [
      [["a", "4", "hunter2"], "were ignored"],
      [["a", HASH_OF_A, "--verify"], "were ignored"],
      [["12"], "--stdin"],
      [[HASH_OF_A, "4"], "a hash already"],
    ];
    for (const [args, warning] of DOUBTS) {
      const { code, stdout, stderr } = await command(args);
      expect([code, bcrypt.compareSync(args[0], stdout.trim())]).to.eql([0, true]);
      expect(stderr).to.include(warning).and.not.include("hunter2");
    }
  });

  it("quotes nothing of a password in the salt's place", async () => {
    for (const password of ["Zq-hunter2", "$2Zq-hunter2"]) {
      const { code, stderr } = await command(["10", password]);
      expect([code, stderr.includes("Zq")]).to.eql([1, false]);
    }
  });

  it("-h is --help", async () => {
    const help = await command(["--help"]);
    expect(await command(["-h"])).to.eql(help);
    expect(await command(["--lines", "-h"])).to.eql(help);
  });
});
