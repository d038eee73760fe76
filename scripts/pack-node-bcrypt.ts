// `npm run pack:node-bcrypt`: packs the built addon face as a package that stands in for `bcrypt`.
// Further arguments go to `npm pack`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ADDON, ADDON_PROMISES } from "./exports.js";

const NAME = "bcrypt-shoal-node-bcrypt";

/** The major version of the addon that is replaced, so that dependents' ranges accept it. */
const MAJOR = 6;

/** The addon's two files, and the entry that each stands for. */
const INNER_PATHS = { bcrypt: "node-bcrypt", promises: "node-bcrypt-promises" };

/** As in `require('./shared-1a2b.cjs')` and `from "../tables.mjs"`. */
const RELATIVE_IMPORT = /(?<=(?:require\(|from ?|import ?)["'])\.\.?\/[^"']+\.(?:[cm]js|wasm)/g;

function manifest(): object {
  const { version, keywords, license, engines } = JSON.parse(readFileSync("package.json", "utf8"));
  return {
    name: NAME,
    version: version.replace(/^\d+/, MAJOR),
    description: "A drop-in replacement for the native bcrypt addon, with no native code",
    keywords: keywords.filter((word: string) => word !== "bcryptjs"),
    license,
    type: "commonjs",
    engines,
    main: "./bcrypt.js",
    browser: {
      "./bcrypt.js": "./dist/portable/node-bcrypt.cjs",
      "./promises.js": "./dist/portable/node-bcrypt-promises.cjs",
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
  if (typeof conditions === "string") return [join(conditions)];
  return Object.values(conditions as object).flatMap(targetsOf);
}

/** The files that the exports name, and all that those load. */
function builtFiles(): Set<string> {
  const paths = new Set(targetsOf([ADDON, ADDON_PROMISES]));
  for (const path of paths) {
    const imports = readFileSync(path, "utf8").match(RELATIVE_IMPORT) ?? [];
    for (const imported of imports) paths.add(join(dirname(path), imported));
  }
  return paths;
}

function readme(): string {
  return `# ${NAME}

Stands in for the native \`bcrypt\` addon: the same API and the same hashes, in WebAssembly on worker threads. Install it under the name \`bcrypt\`.

It is built from the source of bcrypt-shoal, whose \`docs/other-libraries.md\` has the steps and the differences.
`;
}

function stage(folder: string): void {
  const write = (path: string, text: string): void => writeFileSync(join(folder, path), text);
  for (const path of [...builtFiles(), "LICENSE"]) cpSync(path, join(folder, path));
  for (const [file, entry] of Object.entries(INNER_PATHS)) {
    write(`${file}.js`, `module.exports = require("./dist/node/${entry}.cjs");\n`);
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
