// Breaks a copy of the source, to show that the tests can fail.
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { fromRoot } from "../support/paths.js";
import { run, succeed } from "../support/process.js";
import { copyOfCheckout } from "./support/checkout.js";

const MUTATIONS = {
  "the last lane's offset is wrong": {
    file: "scripts/kernel/wat.ts",
    change: ["lane * LANE_WORDS + word", "lane * LANE_WORDS + word + Number(lane === 3)"],
    caughtBy: ["agree on any states", "takes WebAssembly where it works"],
  },
  "the comparison skips the last character": {
    file: "src/bcrypt/hash-string.ts",
    change: ["i < a.length;", "i < a.length - 1;"],
    caughtBy: ["refuses a hash with any one character changed"],
  },
  "all of a password is encoded": {
    file: "src/bcrypt/key.ts",
    change: ["i < password.length && length < limit;", "i < password.length;"],
    caughtBy: ["reads only the first 72 bytes"],
  },
  "a thread keeps its keys": {
    file: "src/engine/threads/thread.ts",
    change: ["wipe(job);", ""],
    caughtBy: ["in a thread or its caller, on the wasm kernel"],
  },
  "a kernel keeps its lanes": {
    file: "src/kernel/lanes.ts",
    change: ["memory.fill(0, 0, states.length * LANE_WORDS);", ""],
    caughtBy: ["by the drop-in, on the js kernel"],
  },
  "the policy keeps its copies": {
    file: "src/passwords/common/secrets.ts",
    change: ["secrets.wipe();", ""],
    caughtBy: ["by the policy, after a hash"],
  },
};

describe("the suite fails", () => {
  for (const [name, { file, change, caughtBy }] of Object.entries(MUTATIONS)) {
    it(`when ${name}`, async () => {
      const cwd = await copyOfCheckout();
      symlinkSync(fromRoot("node_modules"), join(cwd, "node_modules"));
      const source = readFileSync(join(cwd, file), "utf8");
      expect(source).to.include(change[0]);
      writeFileSync(join(cwd, file), source.replace(...change));
      await succeed("npm", ["run", "build"], { cwd });

      const args = [
        "tests/kernel",
        "tests/bcryptjs",
        "tests/engine",
        "--reporter=json",
        `--grep=${caughtBy.join("|")}`,
      ];
      const { stdout } = await run(fromRoot("node_modules/.bin/mocha"), args, { cwd });
      expect(JSON.parse(stdout).stats).to.include({ passes: 0, failures: caughtBy.length });
    });
  }
});
