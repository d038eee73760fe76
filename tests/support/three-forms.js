import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { HASH_OF_A, SALT } from "./known.js";
import { succeed } from "./process.js";

/** Checks the module, the script tag and the command of an application that installed us as `name`. */
export async function expectThreeForms(cwd, name) {
  const use = `.hash("a", "${SALT}").then((hash) => console.log(hash, bcrypt.status().kernel))`;
  const programs = [
    ["-e", `const bcrypt = require("${name}"); bcrypt${use}`],
    ["-e", `const bcrypt = require("${name}/dist/bcrypt"); bcrypt${use}`],
    ["--input-type=module", "-e", `import bcrypt from "${name}"; bcrypt${use}`],
    ["--input-type=module", "-e", `import * as bcrypt from "${name}"; bcrypt${use}`],
  ];
  for (const args of programs) {
    expect((await succeed(process.execPath, args, { cwd })).stdout).to.equal(`${HASH_OF_A} wasm\n`);
  }

  const page = {};
  runInNewContext(readFileSync(join(cwd, "node_modules", name, "umd/index.min.js"), "utf8"), page);
  expect(page.bcrypt.hashSync("a", SALT)).to.equal(HASH_OF_A);
  expect(page.dcodeIO.bcrypt).to.equal(page.bcrypt);

  for (const command of ["bcrypt", "bcrypt-shoal"]) {
    const { stdout } = await succeed(join(cwd, "node_modules/.bin", command), ["a", SALT]);
    expect(stdout).to.equal(`${HASH_OF_A}\n`);
  }
}
