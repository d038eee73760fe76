// Each package manager, in an application that already has a lockfile.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { VERSION } from "../../src/support/generated.ts";
import { once, replaceIn, writeFiles } from "../support/packed.js";
import { scratchFolder, succeed } from "../support/process.js";
import { MANAGERS } from "./support/managers.js";
import { SHELLS } from "./support/shells.js";
import { shellWith, swap } from "./support/swap.js";

const SHELL_NAMES = Object.keys(SHELLS);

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
    next: VERSION,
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
    next: VERSION.replace("3", "6"),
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

/**
 * Prints, for the folder and each of its dependencies, whose copy of its argument it gets. Each copy
 * stores a hash, and must log in with the latest one that each kind of copy has stored.
 */
const PROBE = `const assert = require("assert");
  const fs = require("fs");
  const { createRequire } = require("module");
  const replaced = process.argv[2];
  // The addon has its own way with half an emoji, and bcryptjs 2 crashes on one.
  const password = replaced === "bcrypt" ? "pässword \\ud83d" : "pässword";
  const stored = JSON.parse(fs.readFileSync("stored.json"));
  for (const name of Object.keys(require("./package.json").dependencies)) {
    if (name === "http-auth") console.log(require("http-auth/package.json").version);
    if (name === "http-auth" && replaced !== "bcryptjs") continue;
    const from = name === replaced ? require : createRequire(require.resolve(name));
    const bcrypt = from(replaced);
    const whose = bcrypt.status ? "ours" : "theirs";
    stored[whose] = bcrypt.hashSync(password, 4);
    for (const hash of Object.values(stored)) {
      assert(bcrypt.compareSync(password, hash) && !bcrypt.compareSync("wrong", hash));
    }
    console.log(whose);
  }
  fs.writeFileSync("stored.json", JSON.stringify(stored));`;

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
  writeFiles(cwd, { "stored.json": {} });
  if (isWorkspace && heading === "pnpm") {
    writeFiles(cwd, { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" });
  }
}

for (const [name, manager] of Object.entries(MANAGERS)) {
  const { heading, language, lockfile, frozen, deletedToGoBack, node = "node" } = manager;
  describe(`the steps for ${name}`, () => {
    for (const [at, { replaced, layout, foldersOf, env, old, next }] of CASES.entries()) {
      // There are more cases than shells, so each manager's steps meet every shell.
      const shellName = SHELL_NAMES[at % SHELL_NAMES.length];

      it(`swap and go back from ${shellName}, and keep pins and logins, in ${layout}`, async () => {
        const [cwd, folders] = [scratchFolder(), foldersOf(await fixtures())];
        const shell = await shellWith(cwd, { ...manager, env, shell: shellName });
        async function found() {
          const probes = Object.keys(folders).map(
            (folder) => `${node} ${folder}/probe.js ${replaced}`,
          );
          const lines = await shell(probes.join("\n"));
          return [...new Set(lines.trim().split("\n"))].sort();
        }
        /** As a colleague or CI would, from the lockfile alone. */
        async function reinstall() {
          const installed = Object.keys(folders).map((folder) => join(cwd, folder, "node_modules"));
          for (const path of installed.filter(existsSync)) rmSync(path, { recursive: true });
          await shell(frozen);
        }
        const install = `${heading.toLowerCase()} install`;
        writeProject(cwd, folders, heading);
        await shell(install);
        for (const file of ["package.json", lockfile]) {
          replaceIn(join(cwd, file), PINNED_RANGE, "$1^4.1.9");
        }
        await shell(install);
        expect(await found()).to.eql(["4.1.9", "theirs"]);

        const { before, after, goBack } = await swap(cwd, heading, shell, { replaced, language });
        expect(before).to.match(old);
        expect(after).to.include(next).and.not.to.match(old);
        expect(await found()).to.eql(["4.1.9", "ours"]);
        await reinstall();
        expect(await found()).to.eql(["4.1.9", "ours"]);

        if (deletedToGoBack) replaceIn(join(cwd, lockfile), deletedToGoBack, "");
        expect(await goBack())
          .to.match(old)
          .and.not.to.include(next);
        expect(readFileSync(join(cwd, lockfile), "utf8")).not.to.include(`-${next}.tgz`);
        expect(await found()).to.eql(["4.1.9", "theirs"]);
        await reinstall();
        expect(await found()).to.eql(["4.1.9", "theirs"]);
      });
    }
  });
}
