import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { addonTarball, application, tarball } from "../support/packed.js";
import { copyOfCheckout } from "./support/checkout.js";
import { succeed } from "../support/process.js";
import { expectThreeForms } from "../support/three-forms.js";
import { tool } from "./support/tools.js";

describe("packaging", () => {
  for (const [name, packed] of Object.entries({
    "the first tarball": tarball,
    "the second": addonTarball,
  })) {
    it(`${name} passes publint`, async () => {
      const { stdout } = await succeed(tool("publint"), ["run", await packed(), "--strict"]);
      expect(stdout).not.to.match(/Errors|Warnings/);
    });

    it(`${name} passes arethetypeswrong`, async () => {
      const { stdout } = await succeed(tool("attw"), [await packed(), "--no-definitely-typed"]);
      expect(stdout).to.include("No problems found");
    });
  }

  for (const name of ["bcrypt-shoal", "bcryptjs"]) {
    it(`installs from a git URL as ${name}`, async function () {
      this.timeout(600_000);
      const cwd = await copyOfCheckout();
      const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
      for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "copy"]]) {
        await succeed("git", args, { cwd });
      }
      const dependencies = { [name]: `git+${pathToFileURL(cwd)}` };
      await expectThreeForms(await application({ dependencies }), name);
    });
  }
});
