// Installs that start from a clone or a git URL, and not from a tarball.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { codeUnder } from "../support/docs.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { application } from "../support/packed.js";
import { run, scratchFolder, succeed } from "../support/process.js";
import { expectThreeForms } from "../support/three-forms.js";
import { copyOfCheckout, repository } from "./support/checkout.js";
import { NPMS } from "./support/managers.js";
import { shellWith } from "./support/swap.js";

async function expectToHash(command) {
  expect((await succeed(command, ["a", SALT])).stdout).to.equal(`${HASH_OF_A}\n`);
}

async function expectToSayWhatToRun(command) {
  const { code, stdout, stderr } = await run(command, ["a", SALT]);
  expect({ code, stdout }).to.eql({ code: 2, stdout: "" });
  expect(stderr).to.match(/^bcrypt: .*not been built.*"npm ci"/s);
}

describe("a clone that was never built", function () {
  this.timeout(600_000);

  it("says what to run at each first use as a file: folder, and then works", async () => {
    const clone = await copyOfCheckout();
    const cwd = await application({ dependencies: { bcryptjs: `file:${clone}` } });
    for (const entry of ["bcryptjs", "bcryptjs/passwords"]) {
      for (const load of ["require", "import"]) {
        const { stderr } = await run(process.execPath, ["-e", `${load}("${entry}")`], { cwd });
        expect(stderr).to.match(/Cannot find module .*npm-ci-in-the-clone/);
      }
    }
    await expectToSayWhatToRun(join(cwd, "node_modules/.bin/bcrypt"));

    await succeed("npm", ["ci"], { cwd: clone });
    await expectThreeForms(cwd, "bcryptjs");
  });

  it("says what to run after a global install", async () => {
    const prefix = scratchFolder();
    await succeed("npm", ["install", "--global", "--prefix", prefix, await copyOfCheckout()]);
    await expectToSayWhatToRun(join(prefix, "bin/bcrypt"));
  });
});

for (const [name, npm] of Object.entries(NPMS)) {
  describe(name, function () {
    this.timeout(600_000);

    it("prunes a built clone, which keeps its build", async () => {
      const cwd = await copyOfCheckout();
      const shell = await shellWith(cwd, npm);
      await shell("npm ci\nnpm prune --omit=dev");
      expect(existsSync(join(cwd, "node_modules/tsx"))).to.equal(false);
      await expectToHash(join(cwd, "bin/bcrypt"));
    });

    // npm 10 and 11 pass --global on to the install that should build their temporary clone.
    const isSound = name === "npm 12";
    it(`leaves ${isSound ? "a working" : "no"} command if --global gets the git URL itself`, async () => {
      const prefix = scratchFolder();
      const shell = await shellWith(scratchFolder(), {
        ...npm,
        env: { npm_config_prefix: prefix },
      });
      await shell(`npm install --global --allow-git=all git+${pathToFileURL(await repository())}`);
      if (isSound) await expectToHash(join(prefix, "bin/bcrypt"));
      else expect(existsSync(join(prefix, "bin/bcrypt"))).to.equal(false);
    });

    it("installs the command globally from a git URL, by the guide's steps", async () => {
      const [cwd, prefix] = [scratchFolder(), scratchFolder()];
      const url = `git+${pathToFileURL(await repository())}`;
      const steps = codeUnder("docs/swapping.md", "Installing from a git URL", "sh");
      const shell = await shellWith(cwd, { ...npm, env: { npm_config_prefix: prefix } });
      await shell(steps.replace("GIT_URL", url));
      await expectToHash(join(prefix, "bin/bcrypt"));
    });
  });
}

describe("a clone whose source changed after its build", function () {
  this.timeout(600_000);

  it("is pruned with its old build, and is built again when its tools return", async () => {
    const cwd = await copyOfCheckout();
    const shell = await shellWith(cwd);
    const buildId = () => readFileSync(join(cwd, "build/finished"), "utf8");
    await shell("npm ci");
    const first = buildId();
    appendFileSync(join(cwd, "src/raw.ts"), "// A change.\n");
    await shell("npm prune --omit=dev");
    expect(buildId()).to.equal(first);
    await expectToHash(join(cwd, "bin/bcrypt"));
    await shell("npm install");
    expect(buildId()).not.to.equal(first);
  });
});
