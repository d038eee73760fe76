// One application with the packed package and the suite in it. It lies under this folder, so that
// it also finds the tools here.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { addonTarball, application, once, tarball, writeFiles } from "../../support/packed.js";
import { fromRoot } from "../../support/paths.js";
import { fromMatrix } from "./tools.js";

export const APP = fromMatrix(".work/app");

/** Paths from the application's root. */
export const SUITE = "tests/matrix/suite/conformance.js";
export const PASSWORDS_SUITE = "tests/matrix/suite/passwords.js";
export const ADDON_SUITE = "tests/matrix/suite/addon.js";

const install = once(async () => {
  rmSync(APP, { recursive: true, force: true });
  await application(
    { type: "module", dependencies: { "bcrypt-shoal": `file:${await tarball()}` } },
    APP,
  );
  for (const path of [SUITE, PASSWORDS_SUITE, ADDON_SUITE, "tests/passwords/frozen.js"]) {
    cpSync(fromRoot(path), join(APP, path));
  }
});

export async function appWith(files = {}) {
  await install();
  writeFiles(APP, files);
}

/** A second application, with both tarballs under the names that they replace. */
export const swappedApp = once(async () => {
  const folder = fromMatrix(".work/swapped");
  rmSync(folder, { recursive: true, force: true });
  const dependencies = {
    bcryptjs: `file:${await tarball()}`,
    bcrypt: `file:${await addonTarball()}`,
  };
  return application({ type: "module", dependencies }, folder);
});

/** The start of a module at the application's root. It defines `report`, which runs every suite. */
export const ALL_SUITES = `
  import bcrypt from "bcrypt-shoal";
  import * as passwords from "bcrypt-shoal/passwords";
  import * as legacy from "bcrypt-shoal/legacy";
  import * as raw from "bcrypt-shoal/raw";
  import addon from "bcrypt-shoal/node-bcrypt";
  import { conformAddon } from "./${ADDON_SUITE}";
  import { conform } from "./${SUITE}";
  import { conformPasswords } from "./${PASSWORDS_SUITE}";
  export const report = async () => {
    await conformAddon(addon);
    return { ...(await conform(bcrypt)), md5: await conformPasswords(passwords, raw, legacy) };
  };`;

/** A module that runs every suite, and prints the report as JSON. */
export const BY_IMPORT = `${ALL_SUITES} console.log(JSON.stringify(await report()));`;

/** A CommonJS script that does the same for the main suite. */
export const BY_REQUIRE = `import("./${SUITE}")
  .then(({ conform }) => conform(require("bcrypt-shoal")))
  .then((report) => console.log(JSON.stringify(report)));`;
