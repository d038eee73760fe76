import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import { command } from "../support/command.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { fromRoot } from "../support/paths.js";
import { run } from "../support/process.js";

describe("bcrypt <input> [rounds|salt]", () => {
  it("has the standard output and exit codes of bcryptjs's command", async () => {
    const seconds = ["4", "05", "0", "1", "-3", "4.0", "4.5", "0x5", "1e1", " 5", "5x", "", "ten"];
    const calls = [
      [],
      ["a"],
      ["", "4"],
      ["a", "4", "extra"],
      ...[...seconds, "--help", "$2x$04$", SALT.slice(0, 20)].map((second) => ["a", second]),
      ...["a", "-x", "--hello", "--help=me", "-", "é 😀", "x".repeat(80)].map((input) => [
        input,
        SALT,
      ]),
      ["a", HASH_OF_A],
    ];
    for (const args of calls) {
      const view = ({ code, stdout }) => ({
        code,
        stdout: args[1]?.startsWith(SALT) ? stdout : stdout.replace(/[./\w]{53}/, "<random>"),
      });
      const theirs = run(process.execPath, [fromRoot("node_modules/bcryptjs/bin/bcrypt"), ...args]);
      const ours = await command(args);
      expect(view(ours), JSON.stringify(args)).to.eql(view(await theirs));
      expect(ours.stderr).to.match(/^([^\n]+\n)?$/);
    }
  });

  it("hashes a flag after --", async () => {
    const { stdout } = await command(["--", "--help", "4"]);
    expect(bcrypt.compareSync("--help", stdout.trim())).to.equal(true);
  });

  it("warns past 72 bytes, and of a salt that a shell ate", async () => {
    expect((await command(["x".repeat(72), "4"])).stderr).to.equal("");
    expect((await command(["x".repeat(73), "4"])).stderr).to.include("72 bytes");
    expect((await command(["a", "b0"])).stderr).to.include("single quotes");
  });

  it("takes --variant before the input, and refuses it after", async () => {
    expect((await command(["--variant", "2y", "a", "4"])).stdout).to.match(/^\$2y\$04\$/);
    expect((await command(["--variant=2a", "a"])).stdout).to.match(/^\$2a\$10\$/);
    for (const args of [
      ["a", "--variant", "2y"],
      ["a", "4", "--variant=2y"],
    ]) {
      const { code, stdout, stderr } = await command(args);
      expect({ code, stdout }).to.eql({ code: 1, stdout: "" });
      expect(stderr).to.include("--variant must come before");
    }
  });
});
