// `npm run pack:node-bcrypt`: packs the built API of the addon as a package that stands in for `bcrypt`.
// Further arguments go to `npm pack`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ADDON, ADDON_PROMISES, filesFor } from "./exports.js";

const NAME = "bcrypt-shoal-node-bcrypt";

/** The major version of the addon that is replaced, so that dependents' ranges accept it. */
const MAJOR = 6;

/** The addon's two files, and the entry that each stands for. */
const INNER_PATHS = { bcrypt: "node-bcrypt", promises: "node-bcrypt-promises" };

/** The files of dist/lib that those entries load. */
const LIBRARY = ["core", "node-bcrypt", "node-host", "thread"];

const MAIN = JSON.parse(readFileSync("package.json", "utf8"));

function manifest(): object {
  const { version, keywords, license, repository, engines } = MAIN;
  return {
    name: NAME,
    version: version.replace(/^\d+/, MAJOR),
    description: "A drop-in replacement for the native bcrypt addon, with no native code",
    keywords: keywords.filter((word: string) => word !== "bcryptjs"),
    license,
    repository,
    type: "commonjs",
    engines,
    main: "./bcrypt.js",
    browser: {
      "./bcrypt.js": filesFor("portable", "node-bcrypt").require,
      "./promises.js": filesFor("portable", "node-bcrypt-promises").require,
    },
    types: "./bcrypt.d.ts",
    exports: {
      ".": ADDON,
      "./bcrypt": ADDON,
      "./bcrypt.js": ADDON,
      "./promises": ADDON_PROMISES,
      "./promises.js": ADDON_PROMISES,
      "./package.json": "./package.json",
    },
  };
}

function targetsOf(conditions: unknown): string[] {
  if (typeof conditions === "string") return [conditions];
  return Object.values(conditions as object).flatMap(targetsOf);
}

function builtFiles(): string[] {
  const library = LIBRARY.flatMap((name) => [`dist/lib/${name}.mjs`, `dist/lib/${name}.js`]);
  return [...targetsOf([ADDON, ADDON_PROMISES]), ...library];
}

/** The main package's manual, since its pages link to each other. */
function manualFiles(): string[] {
  const isManual = (path: string): boolean => /^(docs|examples)\b|\.md$/.test(path);
  return MAIN.files.filter(isManual);
}

function readme(): string {
  return `# ${NAME}

Stands in for the native \`bcrypt\` addon: the same API and the same hashes, in WebAssembly on worker threads. Install it under the name \`bcrypt\`.

It is built from the source of bcrypt-shoal, and carries that project's manual. Start with [the steps](docs/swapping.md), [the differences](docs/differences.md#the-native-addon), [the security model](docs/security.md) and [the files in the package](docs/architecture.md#the-package).
`;
}

function stage(folder: string): void {
  const write = (path: string, text: string): void => writeFileSync(join(folder, path), text);
  for (const path of [...builtFiles(), ...manualFiles(), "LICENSE"]) {
    cpSync(path, join(folder, path), { recursive: true });
  }
  for (const [file, entry] of Object.entries(INNER_PATHS)) {
    write(`${file}.js`, `module.exports = require("${filesFor("node", entry).require}");\n`);
    write(`${file}.d.ts`, `export * from "./dist/types/${entry}.js";\n`);
  }
  write("package.json", `${JSON.stringify(manifest(), null, 2)}\n`);
  write("README.md", readme());
}

/** npm names its own script here. Running that needs no shell, even on Windows. */
const npm = process.env.npm_execpath;
if (!npm) throw new Error("Run this as: npm run pack:node-bcrypt");

const folder = mkdtempSync(join(tmpdir(), `${NAME}-`));
try {
  stage(folder);
  const args = [npm, "pack", folder, ...process.argv.slice(2)];
  process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
