// The guide's steps for `pnpm deploy`, from a cold clone of the application to a folder that stands alone.
import { copyFileSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "chai";
import { VERSION } from "../../src/support/generated.ts";
import { codeIn } from "../support/docs.js";
import { HASH_OF_A } from "../support/known.js";
import { refusal } from "../support/outcome.js";
import { addonTarball, replaceIn, tarball, writeFiles } from "../support/packed.js";
import { scratchFolder, succeed } from "../support/process.js";
import { COMMIT, NEWER, newerTarball } from "./support/checkout.js";
import { PNPMS } from "./support/managers.js";
import { coldCaches, merge, pageFor, shellWith, swap } from "./support/swap.js";

const WORKSPACE = "packages:\n  - apps/*\ninjectWorkspacePackages: true\n";

/** Prints the version of each copy that the application and its dependency log in with. */
const LOG_IN = `const [, , name, ...dependents] = process.argv;
  const { createRequire } = require("module");
  const loaders = [require, ...dependents.map((each) => createRequire(require.resolve(each)))];
  console.log(loaders.map((load) => {
    require("assert")(load(name).compareSync("a", "${HASH_OF_A}"));
    return load(name).status ? load(name + "/package.json").version : "theirs";
  }).join());`;

async function applicationWith(pnpm, dependencies) {
  const cwd = scratchFolder();
  writeFiles(cwd, {
    "package.json": { private: true },
    "pnpm-workspace.yaml": WORKSPACE,
    "apps/api/package.json": { name: "api", version: "1.0.0", dependencies },
    "apps/api/log-in.js": LOG_IN,
    ".gitignore": "node_modules\ndist\n*.tgz\n",
  });
  // The addon's version 6 runs from the binaries that it ships.
  const env = { npm_config_ignore_scripts: "true", pnpm_config_ignore_scripts: "true" };
  const shell = await shellWith(cwd, { ...pnpm, env });
  await shell("git init\npnpm install");

  /** The clone is gone before the login, so a link into it would fail. */
  async function deploy(names, flag = "") {
    const [clone, server] = [scratchFolder(), scratchFolder()];
    await shell(`git add -A\ngit ${COMMIT.join(" ")} --allow-empty\ngit clone --quiet . ${clone}`);
    const there = await shellWith(clone, { ...pnpm, env: { ...env, ...coldCaches() } });
    await there(`${pnpm.frozen}\npnpm --filter api deploy --prod ${flag} out`);
    renameSync(join(clone, "out"), join(server, "out"));
    rmSync(clone, { recursive: true });
    const { stdout } = await succeed("node", ["out/log-in.js", ...names], { cwd: server });
    return stdout.trim();
  }
  return { cwd, shell, deploy };
}

async function unpack({ cwd, shell }, page, packed) {
  copyFileSync(packed, join(cwd, basename(packed)));
  await shell(codeIn(page, "pnpm deploy", "sh"));
  rmSync(join(cwd, basename(packed)));
  merge(cwd, codeIn(page, "pnpm deploy", "yaml"), "yaml");
  await shell(codeIn(page, "pnpm", "sh"));
}

const NAMES = ["bcryptjs", "http-auth"];
const DEPENDENCIES = { bcryptjs: "^3.0.3", "http-auth": "4.1.9" };

for (const name of ["pnpm 10", "pnpm 12"]) {
  const pnpm = PNPMS[name];

  describe(`pnpm deploy on ${name}`, function () {
    this.timeout(600_000);

    it("fails after the usual swap", async () => {
      const { cwd, shell, deploy } = await applicationWith(pnpm, DEPENDENCIES);
      await swap(cwd, "pnpm", shell, pnpm);
      await shell("git add --force *.tgz");
      expect((await refusal(deploy(NAMES))).message).to.match(/# pnpm --filter api deploy/);
    });

    it("works by its own steps, with --legacy too, after an update, and after going back", async () => {
      const app = await applicationWith(pnpm, DEPENDENCIES);
      const { cwd, shell, deploy } = app;
      const page = pageFor("bcryptjs");
      await unpack(app, page, await tarball());
      expect(await deploy(NAMES)).to.equal(`${VERSION},${VERSION}`);
      expect(await deploy(NAMES, "--legacy")).to.equal(`${VERSION},${VERSION}`);

      rmSync(join(cwd, "bcrypt-shoal"), { recursive: true });
      await unpack(app, page.replaceAll(VERSION, NEWER), await newerTarball());
      expect(await deploy(NAMES)).to.equal(`${NEWER},${NEWER}`);

      const lockfile = join(cwd, pnpm.lockfile);
      rmSync(join(cwd, "bcrypt-shoal"), { recursive: true });
      writeFiles(cwd, { "pnpm-workspace.yaml": WORKSPACE });
      if (pnpm.deletedToGoBack) replaceIn(lockfile, pnpm.deletedToGoBack, "");
      await shell(codeIn(page, "pnpm", "sh"));
      expect(readFileSync(lockfile, "utf8")).not.to.include("bcrypt-shoal");
      expect(await deploy(NAMES)).to.equal("theirs,theirs");
    });

    it("works by its own steps with the second tarball", async () => {
      const app = await applicationWith(pnpm, { bcrypt: "^6.0.0" });
      await unpack(app, pageFor("bcrypt"), await addonTarball());
      expect(await app.deploy(["bcrypt"])).to.equal(VERSION.replace("3", "6"));
    });
  });
}

describe("pnpm deploy on pnpm 9", () => {
  it("works after the usual swap", async () => {
    const { cwd, shell, deploy } = await applicationWith(PNPMS["pnpm 9"], DEPENDENCIES);
    await swap(cwd, "pnpm", shell, PNPMS["pnpm 9"]);
    await shell("git add --force *.tgz");
    expect(await deploy(NAMES)).to.equal(`${VERSION},${VERSION}`);
  });
});
