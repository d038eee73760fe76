// Follows docs/swapping.md, so that the steps which users read are the ones tested.
import { appendFileSync, copyFileSync, readFileSync, symlinkSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { addonTarball, tarball } from "../../support/packed.js";
import { fromRoot } from "../../support/paths.js";
import { scratchFolder, succeed } from "../../support/process.js";
import { OFFLINE, fromMatrix } from "./tools.js";

/** Resolves to a function that runs shell commands in `cwd`, with `programs` by their names. */
export async function shellWith(cwd, programs = {}, moreEnv = {}) {
  const bin = scratchFolder();
  for (const [name, path] of Object.entries(programs)) {
    symlinkSync(fromMatrix("node_modules", path), join(bin, name));
  }
  const registry = (await succeed("npm", ["config", "get", "registry"])).stdout.trim();
  const env = {
    ...OFFLINE,
    PATH: bin + delimiter + process.env.PATH,
    // As on a developer's machine. In CI, pnpm and Yarn refuse to change a lockfile.
    CI: undefined,
    ...moreEnv,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_REGISTRY: programs.yarn?.startsWith("yarn/") ? registry : undefined,
    // Yarn 1 would take an older tarball of the same name from its cache.
    YARN_CACHE_FOLDER: join(bin, "cache"),
  };
  return async (commands) => (await succeed("sh", ["-ec", commands], { cwd, env })).stdout;
}

const read = (page) => readFileSync(fromRoot("docs", page), "utf8");

/** docs/other-libraries.md says what to write in place of what. */
function forAddon(page) {
  const pairs = read("other-libraries.md").matchAll(/`([\w.-]+)` in place of `([\w.-]+)`/g);
  return [...pairs].reduce((text, [, next, old]) => text.replaceAll(old, next), page);
}

function stepsFor(page, heading) {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  const block = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\n\`\`\``).exec(section)?.[1];
  const lines = block("sh").split("\n");
  return { yaml: block("yaml"), listCopies: lines.pop(), commands: lines.join("\n") };
}

/** Resolves to what the last command lists, before and after. */
export async function swap(cwd, heading, shell, replaced = "bcryptjs") {
  const isAddon = replaced === "bcrypt";
  const page = isAddon ? forAddon(read("swapping.md")) : read("swapping.md");
  const packed = await (isAddon ? addonTarball() : tarball());
  const { yaml, commands, listCopies } = stepsFor(page, heading);
  const before = await shell(listCopies);
  copyFileSync(packed, join(cwd, basename(packed)));
  if (yaml) appendFileSync(join(cwd, "pnpm-workspace.yaml"), `${yaml}\n`);
  await shell(commands);
  return { before, after: await shell(listCopies) };
}
