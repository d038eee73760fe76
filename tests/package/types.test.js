import { cpSync } from "node:fs";
import { installed } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { succeed } from "../support/process.js";

// Each file holds lines that must compile, and marked lines that must not.
describe("the packed types, with neither Node's nor the DOM's", () => {
  const RESOLUTIONS = {
    node16: "--module node16 import.mts require.cts",
    bundler: "--module preserve import.mts require.cts global.ts",
    node10: "--module commonjs --ignoreDeprecations 6.0 require.cts global.ts",
  };
  for (const [name, more] of Object.entries(RESOLUTIONS)) {
    it(`compile under ${name} resolution`, async () => {
      const cwd = await installed();
      cpSync(fromRoot("tests/package/types"), cwd, { recursive: true });
      const args = `--strict --noEmit --lib es2020 --moduleResolution ${name} ${more}`.split(" ");
      await succeed(process.execPath, [fromRoot("node_modules/typescript/bin/tsc"), ...args], {
        cwd,
      });
    });
  }
});
