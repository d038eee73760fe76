import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import terser from "@rollup/plugin-terser";
import typescript from "@rollup/plugin-typescript";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

const external = /^node:/;
const ESM = "src/compat/esm.ts";
const COMMONJS = "src/compat/umd.ts";
const ENTRIES = { passwords: "src/passwords/index.ts", raw: "src/raw.ts" };
// The package holds `src` once, and not again in each map.
const MAPS = { sourcemap: true, sourcemapExcludeSources: true };

// `npm run lint` checks the types once; checking them for each bundle would triple the build time.
const compile = () => typescript({ noCheck: true, exclude: ["src/kernel/generate/**"] });

function onwarn(warning) {
  throw new Error(warning.message);
}

/** The thread's program as one string, since users' bundlers lose worker files. */
async function bundleWorker() {
  const input = "src/engine/worker.ts";
  const bundle = await rollup({ input, external, onwarn, plugins: [compile()] });
  const { output } = await bundle.generate({ format: "cjs", sourcemap: true });
  await bundle.close();
  return output[0].code.replace(/^\/\/# sourceMappingURL=.*$/m, "");
}
let workerProgram;

/** Runs `src/runtimes/<name>.ts` ahead of each entry, and provides the modules that it imports. */
function runtime(name) {
  const ENTRY = "\0entry:";
  return {
    name: "runtime",
    resolveId(id, _importer, { isEntry }) {
      if (isEntry) return ENTRY + id;
      if (id === "build:kernel.wasm") return { id: "./kernel.wasm", external: true };
      return id === "build:worker-program" ? `\0${id}` : null;
    },
    async load(id) {
      if (id === "\0build:worker-program") {
        return `export default ${JSON.stringify(await (workerProgram ??= bundleWorker()))};`;
      }
      if (!id.startsWith(ENTRY)) return null;
      const entry = id.slice(ENTRY.length);
      const quoted = (path) => JSON.stringify(resolve(path));
      return `import ${quoted(`src/runtimes/${name}.ts`)};
        export * from ${quoted(entry)};
        ${[ESM, COMMONJS].includes(entry) ? `export { default } from ${quoted(entry)};` : ""}`;
    },
  };
}

function folder(name, format) {
  const extension = format === "es" ? "mjs" : "cjs";
  return {
    dir: `dist/${name}`,
    format,
    ...MAPS,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `shared-[hash].${extension}`,
    hoistTransitiveImports: false,
    // Copying every member of node:crypto would run its lazy and deprecated getters.
    interop: "esModule",
  };
}

/** Node finds a CommonJS file's named exports by reading its text, and knows this dead code. */
const namedExports = {
  name: "named-exports",
  renderChunk(code, { modules }) {
    const api = Object.keys(modules).find((id) => id.endsWith("api.ts"));
    const names = this.getModuleInfo(api).exports;
    return { code: `${code}\n0 && (module.exports = { ${names.join(", ")} });`, map: null };
  },
};

function script(file) {
  return {
    file,
    format: "umd",
    name: "bcrypt",
    ...MAPS,
    // bcryptjs 2.4.3's global. Only where the wrapper has just set `bcrypt`.
    footer: `(function (g) {
  if (typeof exports === "object" && typeof module !== "undefined") return;
  if (typeof define === "function" && define.amd) return;
  (g.dcodeIO = g.dcodeIO || {}).bcrypt = g.bcrypt;
})(typeof globalThis !== "undefined" ? globalThis : this);`,
    plugins: file.endsWith(".min.js") ? [terser(), namedExports] : [namedExports],
  };
}

function bundle(input, output, ...plugins) {
  return { input, output, external, onwarn, plugins: [...plugins, compile()] };
}

function types(input, ...files) {
  return { input, output: files.map((file) => ({ file })), plugins: [dts()] };
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/workerd", { recursive: true });
writeFileSync("dist/package.json", readFileSync("umd/package.json"));
const [, wasmHex] = /WASM_HEX.*"(\w+)"/.exec(readFileSync("src/kernel/generated.ts", "utf8"));
writeFileSync("dist/workerd/kernel.wasm", Buffer.from(wasmHex, "hex"));

export default [
  // Portable: for anywhere, with no imports and no threads.
  bundle(ESM, { file: "index.js", format: "es", ...MAPS }),
  bundle(
    COMMONJS,
    ["umd/index.js", "umd/index.min.js", "dist/bcrypt.js", "dist/bcrypt.min.js"].map(script),
  ),
  bundle(ENTRIES, [folder("portable", "es"), folder("portable", "cjs")]),

  bundle({ index: ESM, ...ENTRIES }, folder("node", "es"), runtime("node")),
  bundle(
    { index: COMMONJS, ...ENTRIES, cli: "src/cli/main.ts" },
    folder("node", "cjs"),
    runtime("node"),
  ),
  {
    ...bundle({ index: ESM, ...ENTRIES }, folder("workerd", "es"), runtime("workerd")),
    makeAbsoluteExternalsRelative: false,
  },

  types("src/compat/api.ts", "dist/types/api.d.ts"),
  ...Object.entries(ENTRIES).map(([name, input]) =>
    types(input, `dist/types/${name}.d.ts`, `dist/types/${name}.d.mts`),
  ),
];
