// Breaks a copy of the project, to show that the tests can fail.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { fromRoot } from "../support/paths.js";
import { run, succeed } from "../support/process.js";
import { copyOfCheckout } from "./support/checkout.js";

const MUTATIONS = {
  "the last lane's offset is wrong": {
    template: "scripts/kernel/rounds.ts",
    change: ["lane * LANE_WORDS + word", "lane * LANE_WORDS + word + Number(lane === 3)"],
    caughtBy: ["agree on any states", "takes WebAssembly where it works"],
  },
  "the comparison skips the last character": {
    library: "core",
    change: ["i < a.length;", "i < a.length - 1;"],
    caughtBy: ["refuses a hash with any one character changed"],
  },
  "all of a password is encoded": {
    library: "core",
    change: ["i < password.length && length < limit;", "i < password.length;"],
    caughtBy: ["reads only the first 72 bytes"],
  },
  "a thread keeps its keys": {
    library: "thread",
    change: ["wipe(job);", ""],
    caughtBy: ["in a thread or its caller, on the wasm kernel"],
  },
  "a kernel keeps its lanes": {
    library: "core",
    change: ["memory.fill(0, 0, lanes.length * LANE_WORDS);", ""],
    caughtBy: ["by the drop-in, on the js kernel"],
  },
  "the policy keeps its copies": {
    library: "passwords",
    change: ["wiper.wipe();", ""],
    caughtBy: ["by the policy, after a hash"],
  },
};

const BUILT = ["build", "dist", "index.js", "umd", "src"];

function changeFile(path, [before, after]) {
  const text = readFileSync(path, "utf8");
  expect(text.split(before), `${path} has it once`).to.have.length(2);
  writeFileSync(path, text.replace(before, after));
}

/** Only a fault in a template needs a new build. The others go into the built library. */
async function brokenCopy({ template, library, change }) {
  const cwd = await copyOfCheckout();
  symlinkSync(fromRoot("node_modules"), join(cwd, "node_modules"));
  if (template) {
    changeFile(join(cwd, template), change);
    await succeed("npm", ["run", "build"], { cwd });
    return cwd;
  }
  for (const path of BUILT) cpSync(fromRoot(path), join(cwd, path), { recursive: true });
  for (const extension of ["mjs", "js"]) {
    changeFile(join(cwd, `dist/lib/${library}.${extension}`), change);
  }
  return cwd;
}

describe("the suite fails", () => {
  for (const [name, { caughtBy, ...fault }] of Object.entries(MUTATIONS)) {
    it(`when ${name}`, async () => {
      const cwd = await brokenCopy(fault);
      const args = [
        "tests/kernel",
        "tests/bcryptjs",
        "tests/engine",
        "--reporter=json",
        `--grep=${caughtBy.join("|")}`,
      ];
      // The copy packs tarballs of its own.
      const env = { TARBALLS: undefined };
      const { stdout } = await run(fromRoot("node_modules/.bin/mocha"), args, { cwd, env });
      expect(JSON.parse(stdout).stats).to.include({ passes: 0, failures: caughtBy.length });
    });
  }
});
