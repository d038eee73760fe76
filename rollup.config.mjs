// The sources are compiled once, into build/. Every bundle is then made from that.
import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import typescript from "@rollup/plugin-typescript";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { minify } from "terser";

const ESM = "build/faces/bcryptjs/esm.js";
const COMMONJS = "build/faces/bcryptjs/umd.js";
const ENTRIES = {
  passwords: "build/passwords/index.js",
  legacy: "build/legacy/index.js",
  raw: "build/raw.js",
};
const ADDON_ESM = {
  "node-bcrypt": "build/faces/node-bcrypt/esm.js",
  "node-bcrypt-promises": "build/faces/node-bcrypt/promises-esm.js",
};
const ADDON_COMMONJS = {
  "node-bcrypt": "build/faces/node-bcrypt/commonjs.js",
  "node-bcrypt-promises": "build/faces/node-bcrypt/promises.js",
};
const TABLES = resolve("build/kernel/generated.js");
const CSV_PARSER = "csv-parse/sync";

const NODE = { "host/portable.js": "host/node.js" };
const NODE_COMMONJS = { ...NODE, "host/node-imports.js": "host/node-requires.js" };
const WORKERD = { "host/portable.js": "host/workerd.js" };

/** Rollup's objects for `import * as` are only ever copied. */
const PLAIN_OBJECTS = { freeze: false, generatedCode: { objectShorthand: true } };

function onwarn(warning) {
  throw new Error(warning.message);
}

/** TypeScript writes `?.` and `??` for ES2018 with two tests, where one does. */
function withOneNullTest(code) {
  return code
    .replace(/ === null \|\| [\w$]+ === void 0/g, " == null")
    .replace(/ !== null && [\w$]+ !== void 0/g, " != null");
}

/** A template that spans lines may need its spaces. */
function withTabs(code) {
  const opensTemplate = (line) => line.split("`").length % 2 === 0;
  if (code.split("\n").some(opensTemplate)) return code;
  return code.replace(/^(?: {4})+/gm, (spaces) => "\t".repeat(spaces.length / 4));
}

/** Each module is in up to eight files of a package whose size is limited. */
const shorter = { name: "shorter", renderChunk: (code) => withTabs(withOneNullTest(code)) };

const compile = {
  input: readdirSync("src", { recursive: true })
    .filter((path) => /(?<!\.d)\.ts$/.test(path))
    .map((path) => resolve("src", path)),
  output: { dir: "build", preserveModules: true, preserveModulesRoot: "src" },
  external: [/^(node|build):/, CSV_PARSER],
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
    shorter,
  ],
};

/** Picks a build's host: each key's module is replaced by its value's. */
function swap(modules) {
  const inBuild = (paths) => paths.map((path) => resolve("build", path));
  const replacements = new Map(Object.entries(modules).map(inBuild));
  return {
    name: "swap",
    resolveId: (id, importer) => importer && replacements.get(resolve(importer, "..", id)),
  };
}

/** The editor's help is in the type files, so the scripts need no comments. */
const withoutComments = {
  name: "without-comments",
  renderChunk: (code) => code.replace(/^[ \t]*\/\*\*[^]*?\*\/\n|^[ \t]*\/\/( .*)?\n/gm, ""),
};

const TERSER = {
  ecma: 2018,
  compress: { passes: 3, sequences: false, unsafe_arrows: true, unsafe_methods: true },
};
const minified = { name: "minified", renderChunk: (code) => minify(code, TERSER) };
/** Saves most of what `minified` does, in a fraction of its time. */
const mangled = { name: "mangled", renderChunk: (code) => minify(code, { compress: false }) };

/** A script that defines `thread`. */
async function bundleThread() {
  const input = "build/engine/threads/thread.js";
  const bundle = await rollup({ input, onwarn, plugins: [minified] });
  const { output } = await bundle.generate({ format: "iife", name: "thread" });
  await bundle.close();
  return output[0].code;
}
let threadCode;

/** Provides the modules that src/build.d.ts declares. */
const provided = {
  name: "provided",
  resolveId(id) {
    if (id === "build:kernel.wasm") return { id: "./kernel.wasm", external: true };
    return id === "build:thread-code" ? `\0${id}` : null;
  },
  async load(id) {
    if (id !== "\0build:thread-code") return null;
    threadCode ??= await bundleThread();
    return `export default ${JSON.stringify(threadCode)};`;
  },
};

/** The command's CSV parser has a minified file of its own, under its licence. */
function csvParserFile() {
  const input = fileURLToPath(import.meta.resolve(CSV_PARSER));
  const read = (name) => readFileSync(`node_modules/csv-parse/${name}`, "utf8");
  const notice = `csv-parse ${JSON.parse(read("package.json")).version}\n\n${read("LICENSE")}`;
  return {
    input,
    output: {
      file: "dist/node/csv-parse.cjs",
      format: "cjs",
      banner: `/*!\n${notice}*/`,
      plugins: [mangled],
    },
    // Two of its modules import each other.
    onwarn: (warning) => warning.code === "CIRCULAR_DEPENDENCY" || onwarn(warning),
  };
}

const NOT_IN_MAIN_ENTRY = ["bcrypt/addon-key.js", "bcrypt/surrogates.js"];

/** What both faces load. Rollup would split it into many files, which the main entry would pay for. */
function isCore(id) {
  const path = relative("build", id).replaceAll("\\", "/");
  if (NOT_IN_MAIN_ENTRY.includes(path)) return false;
  return /^(bcrypt|engine|faces\/common|host|kernel|support)\//.test(path);
}

function folder(name, format, ...plugins) {
  const extension = format === "es" ? "mjs" : "cjs";
  return {
    dir: `dist/${name}`,
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `shared-[hash].${extension}`,
    hoistTransitiveImports: false,
    dynamicImportInCjs: false,
    ...PLAIN_OBJECTS,
    manualChunks: (id) => (isCore(id) ? "core" : undefined),
    plugins,
    paths(id) {
      if (id === CSV_PARSER) return "./csv-parse.cjs";
      if (id === TABLES) return `../tables.${extension}`;
      // Before Node 14.18, `require` does not know the prefix.
      return format === "cjs" ? id.replace("node:", "") : id;
    },
  };
}

/** Node finds a CommonJS file's named exports by reading its text, and knows this dead code. */
const namedExports = {
  name: "named-exports",
  renderChunk(code, { modules }) {
    const api = Object.keys(modules).find((id) => id.endsWith("api.js"));
    const names = this.getModuleInfo(api).exports;
    return `${code}\n0 && (module.exports = { ${names.join(", ")} });`;
  },
};

function script(file, ...plugins) {
  return {
    file,
    format: "umd",
    name: "bcrypt",
    intro: `var commonJsModule = typeof module === "object" ? module : undefined;`,
    // bcryptjs 2.4.3's global. Only where the wrapper has just set `bcrypt`.
    footer: `(function (g) {
  if (typeof exports === "object" && typeof module !== "undefined") return;
  if (typeof define === "function" && define.amd) return;
  (g.dcodeIO = g.dcodeIO || {}).bcrypt = g.bcrypt;
})(typeof globalThis !== "undefined" ? globalThis : this || self);`,
    plugins: [...plugins, namedExports],
  };
}

/** The files that are copies: bcryptjs 2.4.3's paths, and the kernel for workerd. */
const copies = {
  name: "copies",
  async writeBundle() {
    copyFileSync("umd/index.min.js", "dist/bcrypt.js");
    copyFileSync("umd/index.min.js", "dist/bcrypt.min.js");
    copyFileSync("umd/package.json", "dist/package.json");
    const { WASM_PACKED } = await import(pathToFileURL(TABLES));
    const { unpackModule } = await import(pathToFileURL("build/kernel/unpack.js"));
    writeFileSync("dist/workerd/kernel.wasm", unpackModule(WASM_PACKED));
  },
};

/** Each output is one file that needs no other. */
function single(input, ...output) {
  const outputs = output.map((options) => ({ ...options, ...PLAIN_OBJECTS }));
  return { input, output: outputs, onwarn, plugins: [provided, withoutComments] };
}

/** The entries of one host. All hosts share the generated tables and kernels. */
function entries(input, host, ...output) {
  return {
    input,
    output,
    external: [/^node:/, TABLES, CSV_PARSER],
    makeAbsoluteExternalsRelative: false,
    onwarn,
    plugins: [swap(host), provided, withoutComments],
  };
}

/** `forImport` is the text of the types for `import`, which lead to those for `require`. */
function types(input, name, { forImport, banner } = {}) {
  const writeBundle = () => forImport && writeFileSync(`dist/types/${name}.d.mts`, forImport);
  return {
    input: input.replace(/\.js$/, ".d.ts"),
    output: { file: `dist/types/${name}.d.ts`, banner },
    plugins: [dts(), { name: "for-import", writeBundle }],
  };
}

const allOf = (name) => `export * from "./${name}.js";\n`;
const withDefault = (name) =>
  `import * as all from "./${name}.js";\n${allOf(name)}export default all;\n`;

/** `@types/bcrypt` brings Node's globals, and code can rely on that. They need not be installed. */
const NODE_TYPES = `// @ts-ignore\n/// <reference types="node" />`;

for (const path of ["build", "dist"]) rmSync(path, { recursive: true, force: true });
mkdirSync("dist/workerd", { recursive: true });

export default [
  compile,

  single(ESM, { file: "index.js", format: "es" }),
  single(COMMONJS, script("umd/index.js"), script("umd/index.min.js", minified, copies)),
  single(
    TABLES,
    { file: "dist/tables.mjs", format: "es" },
    { file: "dist/tables.cjs", format: "cjs" },
  ),

  entries({ ...ENTRIES, ...ADDON_ESM }, {}, folder("portable", "es")),
  // Browsers load the modules above as they are. These are for bundlers and test runners.
  entries({ ...ENTRIES, ...ADDON_COMMONJS }, {}, folder("portable", "cjs", mangled)),
  entries({ index: ESM, ...ENTRIES, ...ADDON_ESM }, NODE, folder("node", "es")),
  entries(
    { index: COMMONJS, ...ENTRIES, ...ADDON_COMMONJS, cli: "build/cli/main.js" },
    NODE_COMMONJS,
    folder("node", "cjs"),
  ),
  csvParserFile(),
  // Only bundlers read these, and a Worker's size is limited. Top-level names stay, for traces.
  entries({ index: ESM, ...ENTRIES, ...ADDON_ESM }, WORKERD, folder("workerd", "es", minified)),

  types("build/faces/bcryptjs/api.js", "api"),
  ...Object.entries(ENTRIES).map(([name, input]) => types(input, name, { forImport: allOf(name) })),
  types("build/faces/node-bcrypt/api.js", "node-bcrypt", {
    forImport: withDefault("node-bcrypt"),
    banner: NODE_TYPES,
  }),
  types(ADDON_COMMONJS["node-bcrypt-promises"], "node-bcrypt-promises", {
    forImport: withDefault("node-bcrypt-promises"),
  }),
];
