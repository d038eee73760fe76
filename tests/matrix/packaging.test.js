import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { addonTarball, application, tarball } from "../support/packed.js";
import { repository } from "./support/checkout.js";
import { codeUnder } from "../support/docs.js";
import { scratchFolder, succeed } from "../support/process.js";
import { expectThreeForms } from "../support/three-forms.js";
import { tool } from "./support/tools.js";

/** Packs a new clone as CONTRIBUTING.md says, and gives the checksum of each tarball. */
async function packClone(origin, { folder, gitOptions, env }) {
  const cwd = join(scratchFolder(), folder);
  await succeed("git", ["clone", ...gitOptions, origin, cwd]);
  await succeed("sh", ["-ec", codeUnder("CONTRIBUTING.md", "Packing", "sh")], { cwd, env });
  const checksum = (name) =>
    createHash("sha256")
      .update(readFileSync(join(cwd, name)))
      .digest("hex");
  const names = readdirSync(cwd).filter((name) => name.endsWith(".tgz"));
  return names.map((name) => `${checksum(name)} ${name}`);
}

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

  it("installs from a git URL under its own name", async function () {
    this.timeout(600_000);
    const dependencies = { "bcrypt-shoal": `git+${pathToFileURL(await repository())}` };
    await expectThreeForms(await application({ dependencies }), "bcrypt-shoal");
  });

  it("gives identical tarballs in two clean clones", async function () {
    this.timeout(600_000);
    const origin = await repository();
    const [first, second] = await Promise.all([
      packClone(origin, { folder: "a", gitOptions: [], env: { TZ: "UTC", LC_ALL: "C" } }),
      packClone(origin, {
        folder: "another place/b",
        gitOptions: ["--config", "core.autocrlf=true"],
        env: { TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8", NODE_ENV: "production" },
      }),
    ]);
    expect(first).to.have.length(2);
    expect(second).to.eql(first);
  });
});
