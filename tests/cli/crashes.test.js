// Under --verify, 0 means a match and 1 means none. Nothing else may end so.
import { join } from "node:path";
import { expect } from "chai";
import { HASH_OF_A, SALT } from "../support/known.js";
import { commandScript, writeFiles } from "../support/packed.js";
import { run, scratchFolder } from "../support/process.js";

const VERIFY = ["--verify", HASH_OF_A];

async function commandAfter(preload, args, input) {
  const folder = scratchFolder();
  writeFiles(folder, { "preload.cjs": preload });
  const flags = ["--require", join(folder, "preload.cjs")];
  return run(process.execPath, [...flags, await commandScript(), ...args], { input });
}

describe("the command, where fstat fails as on Windows with Node 18", () => {
  const PRELOAD = `const fs = require("fs");
    const { fstatSync } = fs;
    fs.fstatSync = (fd) => {
      if (fd < 3) throw Object.assign(new Error("EISDIR"), { code: "EISDIR" });
      return fstatSync(fd);
    };`;

  it("works in every mode that reads or writes", async () => {
    const CALLS = [
      [["a", SALT], "", 0, HASH_OF_A],
      [["--stdin", SALT], "a", 0, HASH_OF_A],
      [VERIFY, "a", 0, ""],
      [VERIFY, "b", 1, ""],
      [["--lines", "4"], "a", 0, "$2b$04$"],
      [["--report"], HASH_OF_A, 0, "bcrypt: 1"],
    ];
    for (const [args, input, code, output] of CALLS) {
      const result = await commandAfter(PRELOAD, args, input);
      expect(result, args[0]).to.include({ code, stderr: "" });
      expect(result.stdout).to.include(output);
    }
  });
});

describe("bcrypt --verify, when it breaks", () => {
  const atInput = (fault) =>
    `process.stdin[Symbol.asyncIterator] = () => ({ next: () => new Promise(() => { ${fault} }) });`;
  const CRASHES = {
    "a file that cannot be loaded": `const Module = require("module");
      const { _load } = Module;
      Module._load = (name, ...rest) => _load(name.replace("cli.js", "gone.js"), ...rest);`,
    "an uncaught exception": atInput('setImmediate(() => { throw new Error("Broken"); });'),
    "an unhandled rejection": atInput('Promise.reject(new Error("Broken"));'),
    "work that never ends": atInput(""),
  };

  for (const [name, preload] of Object.entries(CRASHES)) {
    it(`exits with 2 after ${name}`, async () => {
      expect(await commandAfter(preload, VERIFY, "a")).to.include({ code: 2, stdout: "" });
    });
  }
});
