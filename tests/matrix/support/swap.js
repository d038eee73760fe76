// Follows docs/swapping.md, so that the steps which users read are the ones tested.
import {
  copyFileSync,
  existsSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, delimiter, join } from "node:path";
import { codeIn, readPage } from "../../support/docs.js";
import { addonTarball, once, tarball, writeFiles } from "../../support/packed.js";
import { scratchFolder, succeed } from "../../support/process.js";
import { paste } from "./shells.js";
import { fromMatrix, requireBuildTool } from "./tools.js";

const npmRegistry = once(async () => {
  const { stdout } = await succeed("npm", ["config", "get", "registry"]);
  return stdout.trim();
});

/** An environment that has `programs` by their names, and then those in `folders`. */
export async function environmentWith({ programs = {}, folders = [], env: moreEnv }) {
  const bin = scratchFolder();
  for (const [name, path] of Object.entries(programs)) {
    symlinkSync(fromMatrix("node_modules", path), join(bin, name));
  }
  const registry = await npmRegistry();
  // npm puts this checkout's tools on the PATH of the tests, and a user's shell does not have them.
  const system = process.env.PATH.split(delimiter).filter((path) => !path.includes("node_modules"));
  return {
    PATH: [bin, ...folders, ...system].join(delimiter),
    // As on a developer's machine. In CI, pnpm and Yarn refuse to change a lockfile.
    CI: undefined,
    ...moreEnv,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_REGISTRY: programs.yarn?.startsWith("yarn/") ? registry : undefined,
    // Yarn 1 would take an older tarball of the same name from its cache.
    YARN_CACHE_FOLDER: join(bin, "cache"),
  };
}

export function coldCaches() {
  const names = ["npm_config_cache", "npm_config_store_dir", "pnpm_config_store_dir"];
  const all = [...names, "YARN_GLOBAL_FOLDER", "BUN_INSTALL_CACHE_DIR"];
  return Object.fromEntries(all.map((name) => [name, scratchFolder()]));
}

/** Resolves to a function that pastes lines into a shell in `cwd`. */
export async function shellWith(cwd, { shell = "bash", ...options } = {}) {
  const env = await environmentWith(options);
  return (lines) => paste(shell, lines, { cwd, env });
}

/** For the addon, the page says what to write in place of what. */
export function pageFor(replaced) {
  const page = readPage("docs/swapping.md");
  if (replaced === "bcryptjs") return page;
  const pairs = page.matchAll(/`([\w.^@*-]+)` in place of `([\w.^@*-]+)`/g);
  return [...pairs].reduce((text, [, next, old]) => text.replaceAll(old, next), page);
}

/** The file that the steps edit, and its syntax, by the language of their code block. */
const EDITS = {
  json: { file: "package.json", syntax: JSON },
  yaml: { file: "pnpm-workspace.yaml", syntax: requireBuildTool("yaml") },
};

/** Merges a step's settings into its file, as a reader would. Lists and objects keep their entries. */
export function merge(cwd, addition, language) {
  const { file, syntax } = EDITS[language];
  const path = join(cwd, file);
  const settings = existsSync(path) ? syntax.parse(readFileSync(path, "utf8")) : {};
  for (const [field, value] of Object.entries(syntax.parse(addition))) {
    if (Array.isArray(value)) settings[field] = [...new Set([...settings[field], ...value])];
    else if (typeof value === "object") settings[field] = { ...settings[field], ...value };
    else settings[field] = value;
  }
  writeFileSync(path, syntax.stringify(settings));
}

/** npm's steps change the range of each workspace. Returns the manifests as they were. */
function raiseRanges(cwd, page, replaced) {
  const [, range] = /change its range to `(.+?)`/.exec(page);
  const workspaces = readdirSync(join(cwd, "packages"));
  const originals = {};
  for (const file of workspaces.map((name) => `packages/${name}/package.json`)) {
    originals[file] = readFileSync(join(cwd, file), "utf8");
    const manifest = JSON.parse(originals[file]);
    manifest.dependencies[replaced] &&= range;
    writeFiles(cwd, { [file]: manifest });
  }
  return originals;
}

/** Some versions of npm apply no override below a workspace, so the page names another to run. */
async function npmForWorkspaces(page, shell) {
  const [, first, last, other] = /npm 11\.(\d+) to 11\.(\d+), .*?`(.+?)`/.exec(page);
  const [major, minor] = (await shell("npm --version")).split(".").map(Number);
  return major === 11 && minor >= first && minor <= last ? other : "npm";
}

/** Resolves to what the last command lists before and after, and to a function that goes back. */
export async function swap(cwd, heading, shell, { replaced = "bcryptjs", language = "json" } = {}) {
  const page = pageFor(replaced);
  const hasNpmWorkspaces = heading === "npm" && existsSync(join(cwd, "packages"));
  const npm = hasNpmWorkspaces ? await npmForWorkspaces(page, shell) : "npm";
  const commands = codeIn(page, heading, "sh").replace(/^npm/gm, npm).trim().split("\n");
  const listCopies = commands.pop();
  const before = await shell(listCopies);

  const packed = await (replaced === "bcrypt" ? addonTarball() : tarball());
  const copy = join(cwd, basename(packed));
  copyFileSync(packed, copy);
  const path = join(cwd, EDITS[language].file);
  const original = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  merge(cwd, codeIn(page, heading, language), language);
  const workspaces = hasNpmWorkspaces ? raiseRanges(cwd, page, replaced) : {};
  await shell(commands.join("\n"));

  async function goBack() {
    writeFiles(cwd, workspaces);
    if (original === undefined) rmSync(path);
    else writeFileSync(path, original);
    await shell(commands.join("\n"));
    rmSync(copy);
    return shell(listCopies);
  }
  return { before, after: await shell(listCopies), goBack };
}
