import { join } from "node:path";
import babel from "@babel/core";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { succeed } from "../support/process.js";
import { APP, SUITE, appWith } from "./support/app.js";
import { fromMatrix } from "./support/tools.js";

const PROGRAM = `import bcrypt from "bcrypt-shoal";
  import { conform } from "./${SUITE}";
  async function main() {
    const withoutFallback = await bcrypt.genSalt().catch(({ code }) => code);
    let counter = 0;
    bcrypt.setRandomFallback((length) => Array.from({ length }, () => ++counter % 256));
    return { withoutFallback, ...(await conform(bcrypt, 7)) };
  }
  main().then((report) => print(JSON.stringify(report)), (error) => print(error.stack));`;

describe("Hermes", () => {
  const BUILDS = {
    ESM: PROGRAM,
    UMD: PROGRAM.replace(
      'import bcrypt from "bcrypt-shoal"',
      'const bcrypt = require("bcrypt-shoal")',
    ),
  };
  for (const [name, source] of Object.entries(BUILDS)) {
    it(`passes on the JavaScript kernel with setRandomFallback, from the ${name} build`, async () => {
      await appWith({ "hermes.js": source });
      const { outputFiles } = await esbuild.build({
        entryPoints: [join(APP, "hermes.js")],
        bundle: true,
        write: false,
        format: "iife",
        platform: "neutral",
        conditions: ["react-native"],
      });
      // React Native puts dependencies through its preset too.
      const presets = [["module:@react-native/babel-preset", { enableBabelRuntime: false }]];
      const { code } = babel.transformSync(outputFiles[0].text, {
        filename: "hermes.js",
        cwd: fromMatrix(),
        presets,
      });
      await appWith({ "out/hermes.js": code });

      const hermes = fromMatrix("node_modules/hermes-engine-cli/linux64-bin/hermes");
      const { stdout } = await succeed(hermes, ["-w", "out/hermes.js"], { cwd: APP });
      expect(stdout).to.equal(
        '{"withoutFallback":"ERR_BCRYPT_RANDOM","kernel":"js","threaded":false}\n',
      );
    });
  }
});
