// The source is compiled once, into build/. Every file of the package is then bundled from that.
import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import typescript from "@rollup/plugin-typescript";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { minify } from "terser";

const CSV_PARSER = "csv-parse/sync";
const THREAD_PROGRAM = "build:thread-program";
/** Marks the copy of an entry that picks the Node host. */
const ON_NODE = "?node";

/** The files of dist/lib. A module goes into the first that has the start of its path. */
const LIBRARY = {
  thread: [THREAD_PROGRAM],
  "node-host": ["node-host/", "engine/threads/"],
  core: ["bcrypt/", "kernel/", "engine/", "host/", "support/", "compat/common/"],
  bcryptjs: ["compat/bcryptjs/"],
  "node-bcrypt": ["compat/node-bcrypt/"],
  passwords: ["passwords/"],
  legacy: ["legacy/"],
  raw: ["raw.js"],
};

const generatedCode = { preset: "es2015", symbols: false };

function onwarn(warning) {
  throw new Error(warning.message);
}

/** Such as "bcrypt/key.js". */
function pathOf(id) {
  return relative("build", id).replaceAll("\\", "/");
}

const compile = {
  input: readdirSync("src", { recursive: true })
    .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
    .map((path) => resolve("src", path)),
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
    const path = pathOf(id).split(".js")[0];
    return `// ----- src/${path}.ts -----\n${code}`;
  },
};

async function threadProgramText() {
  const input = "build/engine/threads/thread.js";
  const bundle = await rollup({ input, onwarn, plugins: [headings] });
  const options = { format: "iife", name: "thread", indent: false, generatedCode };
  const [{ code }] = (await bundle.generate(options)).output;
  await bundle.close();
  return `(function (port) {\n${code}\nthread.serve(port);\n})`;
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

/** An entry for Node is the portable one with a line before it, which loads the Node host. */
function nodeEntries(hostPath) {
  return {
    name: "node-entries",
    resolveId: (id) => (id.endsWith(ON_NODE) ? resolve(id) : null),
    load(id) {
      if (!id.endsWith(ON_NODE)) return null;
      const portable = readFileSync(id.slice(0, -ON_NODE.length), "utf8");
      return `import ${JSON.stringify(resolve(hostPath))};\n${portable}`;
    },
  };
}

function libraryFileOf(id) {
  const path = id === THREAD_PROGRAM ? id : pathOf(id);
  return Object.keys(LIBRARY).find((name) => LIBRARY[name].some((start) => path.startsWith(start)));
}

/** Rollup splits the command by itself, so that `bcrypt <input>` loads only what it needs. */
function chunkNameOf(name) {
  return name in LIBRARY || name === "cli" ? name : `cli-${name}`;
}

/** dist/lib, and the entries in dist/portable and dist/node that lead to it. */
function library(kind, extension, output, moreInput) {
  const input = { ...moreInput };
  for (const file of readdirSync(`src/entries/${kind}`).sort()) {
    const name = basename(file, ".ts");
    input[`portable/${name}`] = `build/entries/${kind}/${name}.js`;
    input[`node/${name}`] = `build/entries/${kind}/${name}.js${ON_NODE}`;
  }
  return {
    input,
    external: [/^node:/, CSV_PARSER],
    onwarn,
    plugins: [nodeEntries(`build/node-host/${kind}.js`), threadProgram, headings],
    output: {
      dir: "dist",
      entryFileNames: `[name].${extension}`,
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
  paths: (id) => (id === CSV_PARSER ? "./lib/csv-parse.cjs" : id.replace("node:", "")),
};

/** The command's CSV parser has a file of its own, under its version and licence. */
function csvParser() {
  const read = (name) => readFileSync(`node_modules/csv-parse/${name}`, "utf8");
  const { version } = JSON.parse(read("package.json"));
  const banner = `/*!\ncsv-parse ${version}, bundled from its own source\n\n${read("LICENSE")}*/`;
  return {
    input: fileURLToPath(import.meta.resolve(CSV_PARSER)),
    output: { file: "dist/lib/csv-parse.cjs", format: "cjs", banner },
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
  library("commonjs", "cjs", AS_COMMONJS, { "node/cli": `build/entries/cli.js${ON_NODE}` }),
  csvParser(),

  types("compat/bcryptjs/api", "api"),
  types("compat/node-bcrypt/api", "node-bcrypt", NODE_TYPES),
  types("compat/node-bcrypt/promises", "node-bcrypt-promises"),
  types("passwords/index", "passwords"),
  types("legacy/index", "legacy"),
  types("raw", "raw"),

  singleFiles("build/entries/esm/index.js", { file: "index.js", format: "es", generatedCode }),
  singleFiles("build/entries/commonjs/index.js", umd("umd/index.js")),
  singleFiles("build/entries/commonjs/index.js", umd("umd/index.min.js", minified, lastSteps)),
];
