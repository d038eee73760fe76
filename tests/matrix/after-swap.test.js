// What docs/swapping.md says beside each package manager's steps.
import { copyFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "chai";
import { codeUnder } from "../support/docs.js";
import { HASH_OF_A } from "../support/known.js";
import { application, tarball, writeFiles } from "../support/packed.js";
import { inFreshProcess } from "../support/process.js";
import { startProgram } from "./support/server.js";
import { SHELLS } from "./support/shells.js";
import { shellWith, swap } from "./support/swap.js";

const PAGE = "docs/swapping.md";
const WITH_BCRYPTJS = { dependencies: { bcryptjs: "^3.0.3" } };

const isOurs = (cwd) => inFreshProcess(async (require) => "status" in require("bcryptjs"), { cwd });

describe("the README's swap", () => {
  for (const name of Object.keys(SHELLS)) {
    it(`works in ${name}, and npm's steps undo it`, async () => {
      const cwd = await application(WITH_BCRYPTJS);
      const shell = await shellWith(cwd, { shell: name });
      copyFileSync(await tarball(), join(cwd, basename(await tarball())));
      writeFiles(cwd, { ".gitignore": "*.tgz" });
      await shell(`git init\n${codeUnder("README.md", "Swap it in", "sh")}`);
      expect(await shell("git ls-files")).to.include(basename(await tarball()));
      expect(await isOurs(cwd)).to.equal(true);

      await application(WITH_BCRYPTJS, cwd);
      expect(await isOurs(cwd), "after a plain install").to.equal(true);
      await shell(codeUnder(PAGE, "npm", "sh"));
      expect(await isOurs(cwd)).to.equal(false);
    });
  }
});

describe("npm's steps, with no lockfile", () => {
  it("swap and go back", async () => {
    const cwd = await application({ dependencies: { "http-auth": "4.1.9", bcryptjs: "^3.0.3" } });
    rmSync(join(cwd, "package-lock.json"));
    const shell = await shellWith(cwd, { env: { npm_config_package_lock: "false" } });
    const adapted = (lines) => shell(lines.replace(/^node -e .*/, "rm -r node_modules"));
    const { after, goBack } = await swap(cwd, "npm", adapted);
    expect([await isOurs(cwd), after.includes("2.4.3")]).to.eql([true, false]);
    expect(await goBack()).to.include("2.4.3");
    expect(await isOurs(cwd)).to.equal(false);
  });
});

describe("the check that logins use the swap, in Node-RED", () => {
  const SETTINGS = {
    uiHost: "127.0.0.1",
    uiPort: 0,
    telemetry: { enabled: false },
    adminAuth: {
      type: "credentials",
      users: [{ username: "ada", password: HASH_OF_A, permissions: "*" }],
    },
  };

  /** Resolves to all that the server prints around one login. */
  async function logIn(cwd) {
    const args = ["--import", "./watch.mjs", "node_modules/node-red/red.js", "--userDir", "data"];
    const options = { cwd, ready: /running at (http:\S+)\n/ };
    const { match, stop, output } = await startProgram(process.execPath, args, options);
    const form = { client_id: "node-red-admin", grant_type: "password", scope: "*" };
    const body = new URLSearchParams({ ...form, username: "ada", password: "a" });
    const { status } = await fetch(`${match[1]}auth/token`, { method: "POST", body });
    await stop();
    expect(status).to.equal(200);
    return output();
  }

  it("is silent while another library is preferred, and then shows each hash", async function () {
    this.timeout(600_000);
    const cwd = await application({ dependencies: { "node-red": "4.1.18" } });
    const shell = await shellWith(cwd);
    writeFiles(cwd, {
      "watch.mjs": codeUnder(PAGE, "Checking that logins use it", "js"),
      "data/settings.js": `module.exports = ${JSON.stringify(SETTINGS)};`,
    });
    await swap(cwd, "npm", shell);
    expect(await logIn(cwd)).not.to.include("bcrypt-shoal: ");
    await shell("npm install --omit=optional");
    expect(await logIn(cwd)).to.include("bcrypt-shoal: a hash at cost 4\n");
  });
});
