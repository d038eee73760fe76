// The source is compiled once, into build/. Every file of the package is then bundled from that.
import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { posix, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import typescript from "@rollup/plugin-typescript";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { minify } from "terser";
import { ENTRY_FOLDERS } from "./scripts/folders.js";

const CSV_PARSER = "csv-parse";
const THREAD_PROGRAM = "build:thread-program";

/** The files of dist/lib. A module goes into the first that has the start of its path. */
const LIBRARY = {
  thread: [THREAD_PROGRAM],
  "node-host": ["node-host/", "engine/threads/"],
  core: [
    "bcrypt/",
    "kernel/",
    "engine/",
    "host/",
    "support/",
    "compat/calling-conventions.js",
    "compat/settings.js",
  ],
  bcryptjs: ["compat/bcryptjs/"],
  "node-bcrypt": ["compat/node-bcrypt/"],
  primitives: ["primitives/", "errors/"],
  formats: ["formats/"],
  passwords: ["passwords/"],
  legacy: ["legacy/"],
  raw: ["raw.js"],
};

const SOURCES = readdirSync("src", { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
  .sort();

const generatedCode = { preset: "es2015", symbols: false };

function onwarn(warning) {
  throw new Error(warning.message);
}

/** Such as "bcrypt/key.js". */
function pathOf(id) {
  return relative("build", id).replaceAll("\\", "/");
}

const compile = {
  input: SOURCES.map((path) => resolve("src", path)),
  output: { dir: "build", preserveModules: true, preserveModulesRoot: "src" },
  external: [/^node:/, THREAD_PROGRAM, CSV_PARSER],
  treeshake: false,
  plugins: [
    // `npm run lint` checks the types, which takes longer than all the rest.
    typescript({
      target: "ES2018",
      noCheck: true,
      types: [],
      lib: ["ES2022"],
      declaration: true,
      rootDir: "src",
      outDir: "build",
      exclude: ["scripts/**"],
    }),
  ],
};

/** Puts its path above each module, so that a reader of a bundle can find the source. */
const headings = {
  name: "headings",
  transform(code, id) {
    if (id === THREAD_PROGRAM) return null;
    const path = pathOf(id).slice(0, -".js".length);
    return `// ----- src/${path}.ts -----\n${code}`;
  },
};

/** π and the WebAssembly travel to a thread as data, so that its program needs no copy of them. */
const THREAD_DATA = ["bcrypt/generated.js", "kernel/modules.generated.js"];

async function threadProgramText() {
  const input = "build/engine/threads/thread.js";
  const external = THREAD_DATA.map((path) => resolve("build", path));
  const bundle = await rollup({ input, external, onwarn, plugins: [headings] });
  const globals = () => "data";
  const options = { format: "iife", name: "thread", globals, indent: false, generatedCode };
  const [{ code }] = (await bundle.generate(options)).output;
  await bundle.close();
  return `(function (port, data) {\n${code}\nthread.serve(port, data.mayBeAmd);\n})`;
}

/** Unlike JSON's strings, it keeps its lines. */
function templateLiteralOf(text) {
  return `\`${text.replace(/\\|`|\$\{/g, "\\$&")}\``;
}

/** Provides the module that src/build.d.ts declares. */
const threadProgram = {
  name: "thread-program",
  resolveId: (id) => (id === THREAD_PROGRAM ? id : null),
  async load(id) {
    if (id !== THREAD_PROGRAM) return null;
    return `// All that a worker thread evaluates. The calling thread only passes it on.
export const THREAD_PROGRAM = ${templateLiteralOf(await threadProgramText())};`;
  },
};

function libraryFileOf(id) {
  const path = id === THREAD_PROGRAM ? id : pathOf(id);
  return Object.keys(LIBRARY).find((name) => LIBRARY[name].some((start) => path.startsWith(start)));
}

/** Rollup splits the command by itself, so that `bcrypt <input>` loads only what it needs. */
function chunkNameOf(name) {
  if (name in LIBRARY) return name;
  return name === "cli.commonjs" ? "cli" : `cli-${name}`;
}

/** Such as "node/raw" for src/entries/node/raw.esm.ts. */
function entriesOf(kind) {
  const suffix = `.${kind}.ts`;
  const paths = SOURCES.filter((path) => path.startsWith("entries/") && path.endsWith(suffix));
  const names = paths.map((path) => path.slice("entries/".length, -suffix.length));
  return Object.fromEntries(names.map((name) => [name, `build/entries/${name}.${kind}.js`]));
}

/** Such as "portable/raw", which is the entry's path under dist. */
function entryPathOf(name) {
  const [host, entry] = name.split("/");
  return posix.relative("dist", `${ENTRY_FOLDERS[host]}/${entry}`);
}

/** dist/lib, and the entries that lead to it. */
function library(kind, extension, output) {
  return {
    input: entriesOf(kind),
    external: [/^node:/, CSV_PARSER],
    onwarn,
    plugins: [threadProgram, headings],
    output: {
      dir: "dist",
      entryFileNames: ({ name }) => `${entryPathOf(name)}.${extension}`,
      chunkFileNames: ({ name }) => `lib/${chunkNameOf(name)}.${extension}`,
      manualChunks: libraryFileOf,
      onlyExplicitManualChunks: true,
      hoistTransitiveImports: false,
      minifyInternalExports: false,
      generatedCode,
      ...output,
    },
  };
}

/** What `withInterop` does, for the entries that have only named exports. */
function interopOf({ isEntry, exports }) {
  if (!isEntry || exports.includes("default")) return "";
  return `// Compiled imports look for these two.
Object.defineProperties(exports, { __esModule: { value: true }, default: { value: exports } });`;
}

const AS_COMMONJS = {
  format: "cjs",
  dynamicImportInCjs: false,
  footer: interopOf,
  // Before Node 14.18, `require` does not know the "node:" prefix.
  paths: (id) => (id === CSV_PARSER ? "./csv-parse.js" : id.replace("node:", "")),
};

/** The command's CSV parser has a file of its own, under its version and licence. */
function csvParser() {
  const read = (name) => readFileSync(`node_modules/csv-parse/${name}`, "utf8");
  const { version } = JSON.parse(read("package.json"));
  const banner = `/*!\ncsv-parse ${version}, bundled from its own source\n\n${read("LICENSE")}*/`;
  return {
    input: fileURLToPath(import.meta.resolve(CSV_PARSER)),
    external: ["stream"],
    output: { file: "dist/lib/csv-parse.js", format: "cjs", banner },
    // Two of its modules import each other.
    onwarn: (warning) => warning.code === "CIRCULAR_DEPENDENCY" || onwarn(warning),
  };
}

const minified = { name: "minified", renderChunk: (code) => minify(code, { ecma: 2018 }) };

/** Node finds a CommonJS file's named exports by reading its text, and knows this dead code. */
const namedExports = {
  name: "named-exports",
  renderChunk(code) {
    const names = this.getModuleInfo(resolve("build/compat/bcryptjs/api.js")).exports;
    return `${code}
// This never runs. It tells Node the names that can be imported.
0 && (module.exports = { ${names.join(", ")} });`;
  },
};

function umd(file, ...plugins) {
  return {
    file,
    format: "umd",
    name: "bcrypt",
    indent: false,
    generatedCode,
    intro: `var commonJsModule = typeof module === "object" ? module : undefined;`,
    footer: `// bcryptjs 2.4.3's global, where the wrapper above has just set \`bcrypt\`.
(function (global) {
  if (typeof exports === "object" && typeof module !== "undefined") return;
  if (typeof define === "function" && define.amd) return;
  global.dcodeIO = global.dcodeIO || {};
  global.dcodeIO.bcrypt = global.bcrypt;
})(typeof globalThis !== "undefined" ? globalThis : this || self);`,
    plugins: [...plugins, namedExports],
  };
}

/** Each output is one file that needs no other. */
function singleFiles(input, ...output) {
  return { input, output, onwarn, plugins: [headings] };
}

function types(path, name, banner) {
  const output = { file: `dist/types/${name}.d.ts`, banner };
  return { input: `build/${path}.d.ts`, output, plugins: [dts()] };
}

/** `@types/bcrypt` brings Node's globals, and code can rely on that. They need not be installed. */
const NODE_TYPES = `// @ts-ignore\n/// <reference types="node" />`;

/** The types for `import` lead to those for `require`. */
function writeTypesForImport() {
  const write = (name, text) => writeFileSync(`dist/types/${name}.d.mts`, text);
  const allOf = (name) => `export * from "./${name}.js";\n`;
  for (const name of ["passwords", "legacy", "raw"]) write(name, allOf(name));
  for (const name of ["node-bcrypt", "node-bcrypt-promises"]) {
    write(name, `import * as all from "./${name}.js";\n${allOf(name)}export default all;\n`);
  }
}

const lastSteps = {
  name: "last-steps",
  async writeBundle() {
    writeTypesForImport();
    // These are bcryptjs 2.4.3's paths.
    copyFileSync("umd/index.min.js", "dist/bcrypt.js");
    copyFileSync("umd/index.min.js", "dist/bcrypt.min.js");
    copyFileSync("umd/package.json", "dist/package.json");
    // scripts/is-built.ts reads this.
    const { BUILD_ID } = await import(pathToFileURL("build/support/generated.js"));
    writeFileSync("build/finished", BUILD_ID);
  },
};

for (const path of ["build", "dist"]) rmSync(path, { recursive: true, force: true });

export default [
  compile,

  library("esm", "mjs", { format: "es" }),
  // Parcel 1 takes a .cjs file for an asset. dist/package.json tells Node that these are CommonJS.
  library("commonjs", "js", AS_COMMONJS),
  csvParser(),

  types("compat/bcryptjs/api", "api"),
  types("compat/node-bcrypt/api", "node-bcrypt", NODE_TYPES),
  types("compat/node-bcrypt/promises", "node-bcrypt-promises"),
  types("passwords/index", "passwords"),
  types("legacy/index", "legacy"),
  types("raw", "raw"),

  singleFiles("build/entries/portable/index.esm.js", {
    file: "index.js",
    format: "es",
    generatedCode,
  }),
  singleFiles("build/entries/portable/index.commonjs.js", umd("umd/index.js")),
  singleFiles(
    "build/entries/portable/index.commonjs.js",
    umd("umd/index.min.js", minified, lastSteps),
  ),
];
