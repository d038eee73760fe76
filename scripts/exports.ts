// Writes the exports map into package.json: `npm run exports`. A test holds the two together.
import { readFileSync, writeFileSync } from "node:fs";

interface Target {
  types: string;
  default: string;
}

interface Files {
  import: Target;
  require: Target;
}

const ESM: Target = { types: "./index.d.ts", default: "./index.js" };

function script(path: string): Target {
  return { types: "./umd/index.d.ts", default: path };
}

/** The first condition that a tool knows wins, so the order matters. */
function entry(name: string, portable: Files): object {
  const imported = (folder: string): Target => ({
    types: portable.import.types,
    default: `./dist/${folder}/${name}.mjs`,
  });
  const required: Target = { types: portable.require.types, default: `./dist/node/${name}.cjs` };
  return {
    // Nitro sets this beside "workerd", and cannot load that build's .wasm file.
    wintercg: portable,
    workerd: imported("workerd"),
    node: { import: imported("node"), require: required },
    ...portable,
    // Some resolvers read only text here.
    default: portable.import.default,
  };
}

function smallerEntry(name: string): object {
  return entry(name, {
    import: { types: `./dist/types/${name}.d.mts`, default: `./dist/portable/${name}.mjs` },
    require: { types: `./dist/types/${name}.d.ts`, default: `./dist/portable/${name}.cjs` },
  });
}

export const ADDON = smallerEntry("node-bcrypt");
export const ADDON_PROMISES = smallerEntry("node-bcrypt-promises");

const main = entry("index", { import: ESM, require: script("./umd/index.js") });

export const EXPORTS = {
  ".": main,
  "./passwords": smallerEntry("passwords"),
  "./legacy": smallerEntry("legacy"),
  "./raw": smallerEntry("raw"),
  "./node-bcrypt": ADDON,
  "./node-bcrypt/promises": ADDON_PROMISES,
  // bcryptjs's own paths, and those of its version 2.
  "./index.js": main,
  "./umd/index.js": script("./umd/index.js"),
  "./umd/index.min.js": script("./umd/index.min.js"),
  "./dist/bcrypt": main,
  "./dist/bcrypt.js": main,
  "./dist/bcrypt.min": script("./dist/bcrypt.min.js"),
  "./dist/bcrypt.min.js": script("./dist/bcrypt.min.js"),
  "./package.json": "./package.json",
};

if (process.argv.includes("--write")) {
  const manifest = JSON.parse(readFileSync("package.json", "utf8")) as object;
  writeFileSync("package.json", `${JSON.stringify({ ...manifest, exports: EXPORTS }, null, 2)}\n`);
}
