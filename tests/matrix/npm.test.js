// The first steps under each version of npm. swap.test.js has the swap and the way back.
import { readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { codeUnder, readPage } from "../support/docs.js";
import { addonTarball, tarball, writeFiles } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";
import { expectThreeForms } from "../support/three-forms.js";
import { FEW_TESTS, copyOfCheckout, repository } from "./support/checkout.js";
import { NPMS } from "./support/managers.js";
import { startProgram } from "./support/server.js";
import { environmentWith, shellWith, swap } from "./support/swap.js";

const [HASHING, TESTING] = codeUnder("README.md", "Try it in a clone", "sh").split("\n");
const [GIT_SETTING] = /allow-git=\w+/.exec(readPage("docs/swapping.md"));

for (const [name, npm] of Object.entries(NPMS)) {
  describe(name, function () {
    this.timeout(600_000);
    const shellIn = (cwd, env) => shellWith(cwd, { ...npm, env });

    it("is that version", async () => {
      const shell = await shellIn(scratchFolder());
      expect(`npm ${parseInt(await shell("npm --version"))}`).to.equal(name);
    });

    it("runs each of the README's two commands in a fresh clone", async () => {
      const output = await (await shellIn(await copyOfCheckout()))(HASHING);
      expect(bcryptjs.compareSync("correct horse", output.trim().split("\n").pop())).to.equal(true);

      const env = { ...FEW_TESTS, TARBALLS: undefined };
      const shell = await shellIn(await copyOfCheckout(), env);
      expect(await shell(TESTING)).to.match(/[1-9]\d* passing/);
    });

    it("starts the example in a fresh clone, and a user logs in", async () => {
      const cwd = await copyOfCheckout();
      const env = { ...(await environmentWith(npm)), PORT: "0" };
      const options = { cwd, env, detached: true, ready: /Listening on (\S+)\n/ };
      const { match, pid } = await startProgram("npm", ["run", "example"], options);
      const body = JSON.stringify({ name: "ada", password: "correct horse" });
      const request = { method: "POST", headers: { "content-type": "application/json" }, body };
      try {
        expect((await fetch(`${match[1]}/register`, request)).status).to.equal(201);
        expect((await fetch(`${match[1]}/login`, request)).status).to.equal(200);
      } finally {
        process.kill(-pid, "SIGINT");
      }
      const example = join(cwd, "examples/express");
      expect(readFileSync(join(example, "users.db"), "latin1")).to.match(/^SQLite format 3/);
      expect(readPage("examples/express/package-lock.json")).not.to.include("hasInstallScript");
      expect(readdirSync(example)).not.to.include("users.db.lock");
    });

    it("installs both tarballs where install scripts are forbidden, with no word of one", async () => {
      const cwd = scratchFolder();
      const dependencies = { bcryptjs: await tarball(), bcrypt: await addonTarball() };
      writeFiles(cwd, { "package.json": { dependencies }, ".npmrc": "strict-allow-scripts=true" });
      const output = await (await shellIn(cwd))("npm install --foreground-scripts 2>&1");
      expect(output).not.to.match(/bcrypt/);
      await expectThreeForms(cwd, "bcryptjs");
    });

    it("installs from a git URL", async () => {
      const cwd = scratchFolder();
      const dependencies = { bcryptjs: `git+${pathToFileURL(await repository())}` };
      const npmrc = name === "npm 12" ? GIT_SETTING : "";
      writeFiles(cwd, { "package.json": { dependencies }, ".npmrc": npmrc });
      const shell = await shellIn(cwd);
      await shell("npm install");
      await expectThreeForms(cwd, "bcryptjs");
    });

    for (const [replaced, range, old] of [
      ["bcryptjs", "^2.4.3", "2"],
      ["bcrypt", "^5", "5"],
    ]) {
      it(`swaps a workspace that asks for ${replaced}@${range}, for every npm`, async () => {
        const cwd = scratchFolder();
        writeFiles(cwd, {
          "package.json": { workspaces: ["packages/*"] },
          "packages/api/package.json": { name: "api", dependencies: { [replaced]: range } },
          "packages/api/which.js": `const { name, version } = require("${replaced}/package.json");
            console.log(name, parseInt(version));`,
          // The addon's version 5 would download its binary.
          ".npmrc": "ignore-scripts=true",
        });
        const shell = await shellIn(cwd);
        await shell("npm install");
        const { goBack } = await swap(cwd, "npm", shell, { replaced });
        expect(await shell("node packages/api/which.js")).to.match(/^bcrypt-shoal/);

        for (const colleague of Object.values(NPMS)) {
          rmSync(join(cwd, "node_modules"), { recursive: true });
          const theirShell = await shellWith(cwd, colleague);
          await theirShell("npm ci");
          expect(await shell("node packages/api/which.js")).to.match(/^bcrypt-shoal/);
        }
        await goBack();
        expect(await shell("node packages/api/which.js")).to.equal(`${replaced} ${old}\n`);
      });
    }
  });
}
