// Writes the exports map into package.json: `npm run exports`. A test holds the two together.
import { readFileSync, writeFileSync } from "node:fs";
import { ENTRY_FOLDERS } from "./folders.js";

interface Files {
  import: string;
  require: string;
}

export function filesFor(host: keyof typeof ENTRY_FOLDERS, name: string): Files {
  const path = `./${ENTRY_FOLDERS[host]}/${name}`;
  return { import: `${path}.mjs`, require: `${path}.js` };
}

/** The first condition that a tool knows wins, so the order matters. */
function entry(name: string, types: Files, portable: Files): object {
  return {
    types,
    // Some tools set this beside "node", and a Worker has no use for threads.
    workerd: filesFor("portable", name),
    node: filesFor("node", name),
    ...portable,
    // Some resolvers know neither "import" nor "require", and read only text here.
    default: portable.import,
  };
}

function smallerEntry(name: string): object {
  const types = { import: `./dist/types/${name}.d.mts`, require: `./dist/types/${name}.d.ts` };
  return entry(name, types, filesFor("portable", name));
}

function script(path: string): object {
  return { types: "./umd/index.d.ts", default: path };
}

export const ADDON = smallerEntry("node-bcrypt");
export const ADDON_PROMISES = smallerEntry("node-bcrypt-promises");

const main = entry(
  "index",
  { import: "./index.d.ts", require: "./umd/index.d.ts" },
  { import: "./index.js", require: "./umd/index.js" },
);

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
