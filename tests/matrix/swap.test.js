// Each package manager, in an application that already has a lockfile.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { once, writeFiles } from "../support/packed.js";
import { scratchFolder, succeed } from "../support/process.js";
import { shellWith, swap } from "./support/swap.js";

const pnpm = (path) => ({
  heading: "pnpm",
  programs: { pnpm: path },
  lockfile: "pnpm-lock.yaml",
  frozen: "pnpm install --frozen-lockfile",
});
const yarn = (path, flag) => ({
  heading: "Yarn",
  programs: { yarn: path },
  lockfile: "yarn.lock",
  frozen: `yarn install ${flag}`,
});

const MANAGERS = {
  npm: { heading: "npm", lockfile: "package-lock.json", frozen: "npm ci" },
  "pnpm 10": pnpm("pnpm-10/bin/pnpm.cjs"),
  "pnpm 12": pnpm("pnpm/pnpm"),
  "Yarn 1": yarn("yarn/bin/yarn.js", "--frozen-lockfile"),
  // Its Plug'n'Play has no node_modules, so Node needs Yarn to find a package.
  "Yarn 4": { ...yarn("yarn-4/bin/yarn.js", "--immutable"), node: "yarn node" },
  Bun: {
    heading: "Bun",
    programs: { bun: ".bin/bun" },
    lockfile: "bun.lock",
    frozen: "bun install --frozen-lockfile",
  },
};

const WANTS = {
  "peer-3": { peerDependencies: { bcryptjs: "^3" } },
  "peer-2": { peerDependencies: { bcryptjs: "^2.4" } },
  "exact-2": { dependencies: { bcryptjs: "2.4.3" } },
  "range-3": { dependencies: { bcryptjs: "^3" } },
  "peer-6": { peerDependencies: { bcrypt: "^6" } },
  "exact-6": { dependencies: { bcrypt: "6.0.0" } },
};

const fixtures = once(async () => {
  const cwd = scratchFolder();
  for (const [name, wants] of Object.entries(WANTS)) {
    writeFiles(join(cwd, name), {
      "package.json": { name, version: "1.0.0", ...wants },
      "index.js": "",
    });
  }
  await succeed("npm", ["pack", ...Object.keys(WANTS).map((name) => `./${name}`)], { cwd });
  return (...names) =>
    Object.fromEntries(names.map((name) => [name, `file:${cwd}/${name}-1.0.0.tgz`]));
});

/** A real dependent, older than its range allows. */
const PINNED = { "http-auth": "4.1.9" };
const PINNED_RANGE =
  /("http-auth": ?"|specifier: |^"?http-auth@(?:npm:)?|http-auth: "npm:)4\.1\.9/gm;

/** Each gives the dependencies of each folder. */
const LAYOUTS = {
  "an application with a peer range of ^3": (local) => ({
    ".": { ...PINNED, bcryptjs: "^3.0.0", ...local("peer-3", "exact-2") },
  }),
  "an application with a peer range of ^2.4": (local) => ({
    ".": { ...PINNED, bcryptjs: "^2.4.3", ...local("peer-2", "range-3") },
  }),
  "a workspace with both": (local) => ({
    ".": { ...PINNED, ...local("range-3") },
    "packages/new": { bcryptjs: "^3.0.0", ...local("peer-3", "exact-2") },
    "packages/old": { bcryptjs: "^2.4.3", ...local("peer-2") },
  }),
};

const ADDON_LAYOUTS = {
  "a workspace that uses the addon": (local) => ({
    ".": { ...PINNED, ...local("exact-6") },
    "packages/new": { bcrypt: "^6.0.0", ...local("peer-6") },
  }),
};

/** For each package that is replaced: how its old and its new copies are listed. */
const REPLACED = {
  bcryptjs: {
    layouts: LAYOUTS,
    old: /(?<!requires )bcryptjs(@|@npm:| )(2\.4\.3|3\.0\.\d)/,
    next: /bcrypt-shoal|3\.1\.0/,
  },
  bcrypt: {
    layouts: ADDON_LAYOUTS,
    // The addon's version 6 runs from the binaries that it ships.
    env: {
      npm_config_ignore_scripts: "true",
      pnpm_config_ignore_scripts: "true",
      YARN_ENABLE_SCRIPTS: "false",
    },
    old: /(?<!requires )bcrypt(@|@npm:| )6\.0\.0/,
    next: /bcrypt-shoal|6\.1\.0/,
  },
};
const CASES = Object.entries(REPLACED).flatMap(([replaced, { layouts, ...more }]) =>
  Object.entries(layouts).map(([layout, foldersOf]) => ({
    replaced,
    layout,
    foldersOf,
    ...more,
  })),
);

/** Prints, for the folder and each of its dependencies, whose copy of its argument it gets. */
const PROBE = `const { createRequire } = require("module");
  const replaced = process.argv[2];
  for (const name of Object.keys(require("./package.json").dependencies)) {
    if (name === "http-auth") console.log(require("http-auth/package.json").version);
    if (name === "http-auth" && replaced !== "bcryptjs") continue;
    const from = name === replaced ? require : createRequire(require.resolve(name));
    const bcrypt = from(replaced);
    console.log(bcrypt.status && bcrypt.compareSync("a", bcrypt.hashSync("a", 4)) ? "ours" : "theirs");
  }`;

function writeProject(cwd, folders, heading) {
  const isWorkspace = Object.keys(folders).length > 1;
  for (const [folder, dependencies] of Object.entries(folders)) {
    const own =
      folder === "."
        ? {
            name: "application",
            private: true,
            workspaces: isWorkspace ? ["packages/*"] : undefined,
          }
        : { name: folder.replace("/", "-"), version: "1.0.0" };
    writeFiles(join(cwd, folder), { "package.json": { ...own, dependencies }, "probe.js": PROBE });
  }
  if (isWorkspace && heading === "pnpm") {
    writeFiles(cwd, { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" });
  }
}

for (const [name, { heading, programs, lockfile, frozen, node = "node" }] of Object.entries(
  MANAGERS,
)) {
  describe(`the steps for ${name}`, () => {
    for (const { replaced, layout, foldersOf, env, old, next } of CASES) {
      it(`leave no old copy and keep the pins, in ${layout}`, async () => {
        const [cwd, folders] = [scratchFolder(), foldersOf(await fixtures())];
        const shell = await shellWith(cwd, programs, env);
        async function found() {
          const lines = await shell(
            Object.keys(folders)
              .map((folder) => `(cd ${folder} && ${node} probe.js ${replaced})`)
              .join("\n"),
          );
          return [...new Set(lines.trim().split("\n"))].sort();
        }
        const install = `${heading.toLowerCase()} install`;
        writeProject(cwd, folders, heading);
        await shell(install);
        for (const path of ["package.json", lockfile].map((file) => join(cwd, file))) {
          writeFileSync(path, readFileSync(path, "utf8").replace(PINNED_RANGE, "$1^4.1.9"));
        }
        await shell(install);
        expect(await found()).to.eql(["4.1.9", "theirs"]);

        const { before, after } = await swap(cwd, heading, shell, replaced);
        expect(before).to.match(old);
        expect(after).to.match(next).and.not.to.match(old);
        expect(await found()).to.eql(["4.1.9", "ours"]);

        // As a colleague or CI would, from the lockfile alone.
        const installed = Object.keys(folders).map((folder) => join(cwd, folder, "node_modules"));
        for (const path of installed.filter(existsSync)) rmSync(path, { recursive: true });
        await shell(frozen);
        expect(await found()).to.eql(["4.1.9", "ours"]);
      });
    }
  });
}
