// What happens to a swap on its way to a server: a commit, a Dockerfile, a monorepo's tools, an update.
import { cpSync, readFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join, matchesGlob } from "node:path";
import { expect } from "chai";
import { VERSION } from "../../src/support/generated.ts";
import { codeUnder, readPage } from "../support/docs.js";
import { refusal } from "../support/outcome.js";
import { application, replaceIn, writeFiles } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";
import { COMMIT, NEWER, newerTarball } from "./support/checkout.js";
import { MANAGERS, NPMS, PNPMS } from "./support/managers.js";
import { coldCaches, shellWith, swap } from "./support/swap.js";
import { buildTool, fromMatrix, requireBuildTool } from "./support/tools.js";

const PAGE = "docs/swapping.md";
const DEPENDENCIES = { bcryptjs: "^3.0.3", "http-auth": "4.1.9" };

/** Prints the versions of bcryptjs that the application and its dependency get. */
const VERSIONS = `const { createRequire } = require("module");
  const from = [require, createRequire(require.resolve("http-auth"))];
  console.log(from.map((load) => load("bcryptjs/package.json").version).join());`;
const both = (version) => `${version},${version}\n`;

/** A build needs Docker's engine. So this copies what the COPY lines name, and runs the RUN line. */
async function build(context, dockerfile, manager) {
  const cwd = scratchFolder();
  const sources = [...dockerfile.matchAll(/^COPY (.+) \.\/$/gm)].flatMap(([, all]) =>
    all.split(" "),
  );
  for (const source of sources) {
    if (source.endsWith("/")) cpSync(join(context, source), cwd, { recursive: true });
    for (const file of readdirSync(context).filter((name) => matchesGlob(name, source))) {
      cpSync(join(context, file), join(cwd, file));
    }
  }
  const shell = await shellWith(cwd, { ...manager, env: coldCaches() });
  await shell(/^RUN (.+)/m.exec(dockerfile)[1]);
  return { cwd, shell };
}

for (const [name, manager] of Object.entries(MANAGERS)) {
  const { heading, language = "json", lockfile, frozen, deletedToGoBack, node = "node" } = manager;

  describe(`a swap by ${name}, in a repository that ignores *.tgz,`, () => {
    it("installs in a fresh clone with a cold cache, and so does its update", async () => {
      const cwd = scratchFolder();
      writeFiles(cwd, {
        "package.json": { name: "application", private: true, dependencies: DEPENDENCIES },
        "versions.js": VERSIONS,
        ".gitignore": "node_modules\n*.tgz\n",
      });
      const shell = await shellWith(cwd, manager);
      const addTarball = codeUnder(PAGE, "The tarball", "sh");
      async function versionsInClone() {
        const clone = scratchFolder();
        await shell(`git add -A\ngit ${COMMIT.join(" ")}\ngit clone --quiet . ${clone}`);
        const there = await shellWith(clone, { ...manager, env: coldCaches() });
        await there(frozen);
        return there(`${node} versions.js`);
      }
      await shell(`git init\n${heading.toLowerCase()} install`);
      await swap(cwd, heading, shell, { language });
      await shell(addTarball);
      expect(await versionsInClone()).to.equal(both(VERSION));

      const renamed = (text) => text.replaceAll(VERSION, NEWER);
      const file = language === "yaml" ? "pnpm-workspace.yaml" : "package.json";
      cpSync(await newerTarball(), join(cwd, `bcrypt-shoal-${NEWER}.tgz`));
      writeFiles(cwd, { [file]: renamed(readFileSync(join(cwd, file), "utf8")) });
      if (heading === "pnpm" && deletedToGoBack)
        replaceIn(join(cwd, lockfile), deletedToGoBack, "");
      await shell(renamed(addTarball) + codeUnder(PAGE, heading, "sh"));
      rmSync(join(cwd, `bcrypt-shoal-${VERSION}.tgz`));
      expect(await shell(`${node} versions.js`)).to.equal(both(NEWER));
      expect(await versionsInClone()).to.equal(both(NEWER));
    });
  });
}

describe("the Dockerfile's lines", () => {
  it("install the swap, where the usual ones fail", async () => {
    const context = await application({ dependencies: DEPENDENCIES });
    await swap(context, "npm", await shellWith(context));
    const usual = build(context, "COPY package*.json ./\nRUN npm ci");
    expect((await refusal(usual)).message).to.include("seems to be corrupted");
    const { cwd, shell } = await build(context, codeUnder(PAGE, "Docker", "dockerfile"));
    writeFiles(cwd, { "versions.js": VERSIONS });
    expect(await shell("node versions.js")).to.equal(both(VERSION));
  });

  for (const [name, pnpm] of Object.entries(PNPMS)) {
    it(`install the output of turbo prune with ${name}, whose own lockfile is broken`, async () => {
      const context = scratchFolder();
      const shell = await shellWith(context, pnpm);
      writeFiles(context, {
        "package.json": { packageManager: `pnpm@${(await shell("pnpm --version")).trim()}` },
        "pnpm-workspace.yaml": "packages:\n  - apps/*\n",
        "turbo.json": { tasks: {} },
        "apps/api/package.json": { name: "api", dependencies: { bcryptjs: "^3.0.3" } },
        "apps/web/package.json": { name: "web", dependencies: { "http-auth": "4.1.9" } },
      });
      await shell("pnpm install");
      await swap(context, "pnpm", shell, pnpm);
      await shell(`${buildTool("turbo")} prune api --docker`);

      const dockerfile = codeUnder(PAGE, "Turborepo", "dockerfile");
      const pruned = build(context, dockerfile.replace("pnpm-lock.yaml ", ""), pnpm);
      expect((await refusal(pruned)).message).to.include("LOCKFILE_MISSING_DEPENDENCY");
      const built = await build(context, dockerfile, pnpm);
      const kernel = `cd apps/api && node -p 'require("bcryptjs").status().kernel'`;
      expect(await built.shell(kernel)).to.equal("wasm\n");
      expect(readdirSync(join(built.cwd, "node_modules/.pnpm")).join()).not.to.include("http-auth");

      // The pruned lockfile is sound where only a dependency uses bcryptjs.
      await shell(`rm -r out\n${buildTool("turbo")} prune web --docker`);
      await build(context, dockerfile.replace("pnpm-lock.yaml ", ""), pnpm);
    });
  }

  it("are for the version of Turborepo that is tested", () => {
    expect(readPage(PAGE)).to.include(
      `Turborepo ${requireBuildTool("turbo/package.json").version}`,
    );
  });

  for (const imports of [["bcryptjs", "http-auth"], ["http-auth"]]) {
    it(`install the output of Nx, for an application that imports ${imports}`, async () => {
      const context = await application({ dependencies: DEPENDENCIES });
      const shell = await shellWith(context, NPMS["npm 11"]);
      await swap(context, "npm", shell);
      const options = {
        main: "apps/api/main.ts",
        tsConfig: "tsconfig.json",
        outputPath: "dist/api",
        format: ["cjs"],
        skipTypeCheck: true,
        generatePackageJson: true,
      };
      const targets = { build: { executor: "@nx/esbuild:esbuild", options } };
      const analysis = { analyzeSourceFiles: true, analyzeLockfile: true };
      writeFiles(context, {
        "nx.json": { analytics: false, pluginsConfig: { "@nx/js": analysis } },
        "tsconfig.json": {},
        "apps/api/project.json": { name: "api", projectType: "application", targets },
        "apps/api/main.ts": imports.map((each) => `import "${each}";`).join("\n"),
      });
      for (const tool of ["nx", "@nx", "typescript", "esbuild"]) {
        symlinkSync(
          fromMatrix("build-tools/node_modules", tool),
          join(context, "node_modules", tool),
        );
      }
      await shell(`${buildTool("nx")} build api`);
      const generated = readFileSync(join(context, "dist/api/package.json"), "utf8");
      expect(generated.includes("npm:bcrypt-shoal")).to.equal(imports.includes("bcryptjs"));

      for (const npm of Object.values(NPMS)) {
        const built = await build(context, codeUnder(PAGE, "Nx", "dockerfile"), npm);
        writeFiles(built.cwd, { "versions.js": VERSIONS });
        expect(await built.shell("node main.cjs\nnode versions.js")).to.equal(both(VERSION));
      }
    });
  }
});
