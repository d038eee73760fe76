// The package as users get it: packed, and installed outside the checkout.
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fromRoot } from "./paths.js";
import { inFreshProcess, scratchFolder, succeed } from "./process.js";

/** Makes `make` run once, however many tests ask. */
export function once(make) {
  let made;
  return () => (made ??= make());
}

/** Packs what is built already. */
async function pack(name, ...command) {
  // Parallel test files inherit this folder. `.ci/run` sets it, to share it with the matrix too.
  process.env.TARBALLS ??= scratchFolder();
  const folder = join(process.env.TARBALLS, name);
  mkdirSync(folder, { recursive: true });
  if (readdirSync(folder).length === 0) {
    await succeed("npm", ["--ignore-scripts", ...command, "--pack-destination", folder]);
  }
  return join(folder, readdirSync(folder)[0]);
}

export const tarball = once(() => pack("main", "pack"));

/** The one that stands in for the native addon. */
export const addonTarball = once(() => pack("addon", "run", "pack:node-bcrypt", "--"));

/** Writes each text, or each object as JSON, at its path under `folder`. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
}

export function replaceIn(path, pattern, replacement) {
  writeFileSync(path, readFileSync(path, "utf8").replace(pattern, replacement));
}

/** The text of each file under `folder`, by its path with forward slashes. */
export function readFiles(folder) {
  const names = readdirSync(folder, { recursive: true });
  const files = names.filter((name) => statSync(join(folder, name)).isFile()).sort();
  const entryOf = (name) => [name.replaceAll("\\", "/"), readFileSync(join(folder, name), "utf8")];
  return Object.fromEntries(files.map(entryOf));
}

/** A new application with this package.json, installed. */
export async function application(manifest, folder = scratchFolder()) {
  writeFiles(folder, { "package.json": { name: "application", private: true, ...manifest } });
  await succeed("npm", ["install", "--no-audit", "--no-fund"], {
    cwd: folder,
  });
  return folder;
}

export const installed = once(async () =>
  application({ dependencies: { "bcrypt-shoal": `file:${await tarball()}` } }),
);

/** An application whose only package is the second tarball, as `bcrypt`. */
export const installedAsAddon = once(async () =>
  application({ dependencies: { bcrypt: `file:${await addonTarball()}` } }),
);

export const packageFolder = async () => join(await installed(), "node_modules/bcrypt-shoal");
export const addonFolder = async () => join(await installedAsAddon(), "node_modules/bcrypt");

/** It has the package under both names, and the other libraries that the examples import. */
export const applicationForDocs = once(async () => {
  const file = `file:${await tarball()}`;
  const folder = await application({ dependencies: { "bcrypt-shoal": file, bcryptjs: file } });
  for (const name of ["prom-client", "hash-wasm"]) {
    // A symbolic link would need a privilege on Windows.
    const source = `module.exports = require(${JSON.stringify(fromRoot("node_modules", name))});`;
    writeFiles(folder, { [`node_modules/${name}/index.js`]: source });
  }
  return folder;
});

/** As `inFreshProcess`, in an application that has installed the package. */
export async function inApplication(body, options) {
  return inFreshProcess(body, { cwd: await installed(), ...options });
}

/** A script for Node. Windows's wrapper in `.bin` would put cmd.exe between it and the test. */
export const commandScript = async () => join(await packageFolder(), "bin/bcrypt");
