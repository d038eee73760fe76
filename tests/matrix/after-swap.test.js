// What docs/swapping.md says beside each package manager's steps.
import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "chai";
import { codeUnder, readPage } from "../support/docs.js";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { application, tarball, writeFiles } from "../support/packed.js";
import { inFreshProcess, run, scratchFolder } from "../support/process.js";
import { MANAGERS } from "./support/managers.js";
import { startMongo } from "./support/mongo.js";
import { freePort, startProgram } from "./support/server.js";
import { SHELLS } from "./support/shells.js";
import { merge, shellWith, swap } from "./support/swap.js";

const PAGE = "docs/swapping.md";
const WITH_BCRYPTJS = { dependencies: { bcryptjs: "^3.0.3" } };

const isOurs = (cwd) => inFreshProcess(async (require) => "status" in require("bcryptjs"), { cwd });

/** Puts the guide's line beside the override for bcryptjs, and installs. */
async function removeNodeRs(cwd, shell, { heading, language = "json" } = MANAGERS["npm 11"]) {
  const line = codeUnder(PAGE, "Parse Server and Node-RED", "text").trim();
  const override = /(?<=(overrides|resolutions)\W*?)(?="?bcryptjs)/;
  const separator = language === "json" ? "," : "\n  ";
  merge(cwd, codeUnder(PAGE, heading, language).replace(override, line + separator), language);
  await shell(/^\w+ install.*/m.exec(codeUnder(PAGE, heading, "sh"))[0]);
}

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
    await removeNodeRs(cwd, shell);
    expect(await logIn(cwd)).to.include("bcrypt-shoal: a hash at cost 4\n");
  });
});

describe("the check with BCRYPT_MAX_COST", () => {
  it("gives the message that the guide quotes", async () => {
    const cwd = await application({ dependencies: { bcryptjs: `file:${await tarball()}` } });
    const program = `require("bcryptjs").compareSync("a", "${hashAt(10)}")`;
    const env = { BCRYPT_MAX_COST: "4" };
    const { stderr } = await run(process.execPath, ["-e", program], { cwd, env });
    const [, message] = /^Error: (.+)/m.exec(stderr);
    expect(readPage(PAGE)).to.include(`"${message}"`);
  });
});

describe("the step that removes @node-rs/bcrypt", function () {
  this.timeout(600_000);
  const SERVER = `try { require("@node-rs/bcrypt"); console.log("theirs"); } catch { console.log("gone"); }`;

  for (const [name, manager] of Object.entries(MANAGERS)) {
    const { heading, frozen, node = "node" } = manager;

    it(`works with ${name}, and holds in an install from the lockfile`, async () => {
      const cwd = scratchFolder();
      const optionalDependencies = { "@node-rs/bcrypt": "1.10.7" };
      const dependencies = { bcryptjs: "^3.0.3", server: "file:./server-1.0.0.tgz" };
      writeFiles(cwd, {
        "package.json": { name: "application", private: true, dependencies },
        "server/package.json": { name: "server", version: "1.0.0", optionalDependencies },
        "server/index.js": SERVER,
        "main.js": 'require("server");',
      });
      const shell = await shellWith(cwd, manager);
      await shell(`npm pack ./server\n${heading.toLowerCase()} install`);
      await swap(cwd, heading, shell, manager);
      expect(await shell(`${node} main.js`)).to.equal("theirs\n");
      await removeNodeRs(cwd, shell, manager);
      expect(await shell(`${node} main.js`)).to.equal("gone\n");
      await shell(`rm -rf node_modules\n${frozen}`);
      expect(await shell(`${node} main.js`)).to.equal("gone\n");
    });
  }

  /** Resolves to all that Parse Server prints around one request, which must succeed. */
  async function post(cwd, databaseUrl, path) {
    const port = await freePort();
    const flags = {
      appId: "app",
      masterKey: "made-up",
      databaseURI: databaseUrl,
      host: "127.0.0.1",
      port,
    };
    const args = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, value]);
    const options = { cwd, env: { NODE_OPTIONS: "--import ./watch.mjs" }, ready: /running on/ };
    const { stop, output } = await startProgram("node_modules/.bin/parse-server", args, options);
    const headers = { "x-parse-application-id": "app", "content-type": "application/json" };
    const body = JSON.stringify({ username: "ada", password: "pässword" });
    const request = { method: "POST", headers, body };
    const { ok } = await fetch(`http://127.0.0.1:${port}/parse/${path}`, request);
    await stop();
    expect(ok, output()).to.equal(true);
    return output();
  }

  it("takes nothing else out of Parse Server, whose users then log in through the swap", async () => {
    const cwd = scratchFolder();
    writeFiles(cwd, {
      "package.json": { dependencies: { "parse-server": "9.12.0" } },
      ".npmrc": "ignore-scripts=true",
      "watch.mjs": codeUnder(PAGE, "Checking that logins use it", "js"),
    });
    const shell = await shellWith(cwd);
    const installed = () =>
      Object.keys(JSON.parse(readFileSync(join(cwd, "node_modules/.package-lock.json"))).packages);
    await shell("npm install");
    await swap(cwd, "npm", shell);
    const mongo = await startMongo();
    try {
      expect(await post(cwd, mongo.url, "users")).not.to.include("bcrypt-shoal: ");
      const before = installed();
      await removeNodeRs(cwd, shell);
      const after = installed();
      const removed = before.filter((path) => !after.includes(path));
      expect(removed.join()).to.match(/^(node_modules\/@node-rs\/bcrypt[\w-]*,?)+$/);
      expect(await post(cwd, mongo.url, "login")).to.include("bcrypt-shoal: a hash at cost 10\n");
    } finally {
      await mongo.stop();
    }
  });
});
