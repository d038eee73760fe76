import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { once, tarball } from "../../support/packed.js";
import { fromRoot } from "../../support/paths.js";
import { scratchFolder, succeed } from "../../support/process.js";

/** The files that a commit would hold now, in a new folder. */
export async function copyOfCheckout() {
  const folder = scratchFolder();
  const { stdout } = await succeed("git", [
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  for (const path of stdout.split("\0")) {
    if (path && existsSync(fromRoot(path))) cpSync(fromRoot(path), join(folder, path));
  }
  return folder;
}

export const COMMIT = [
  "-c",
  "user.name=test",
  "-c",
  "user.email=test@example.invalid",
  "commit",
  "-m",
  "copy",
];

/** A repository whose one commit holds the checkout as it is now. */
export async function repository() {
  const cwd = await copyOfCheckout();
  for (const args of [["init"], ["add", "."], COMMIT]) await succeed("git", args, { cwd });
  return cwd;
}

export const NEWER = "3.99.0";

/** The tarball of this checkout, under that later version. */
export const newerTarball = once(async () => {
  const cwd = scratchFolder();
  await succeed("tar", ["-xf", await tarball(), "--strip-components=1"], { cwd });
  await succeed("npm", ["pkg", "set", `version=${NEWER}`], { cwd });
  await succeed("npm", ["pack", "--ignore-scripts"], { cwd });
  return join(cwd, `bcrypt-shoal-${NEWER}.tgz`);
});

/** A few tests are enough in a copy of the checkout, since `.ci/run` runs them all. */
export const FEW_TESTS = { MOCHA_OPTIONS: "--grep tarball --no-fail-zero" };
