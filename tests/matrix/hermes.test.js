import { join } from "node:path";
import { expect } from "chai";
import { ADDON_SUITE, APP, SUITE, appWith } from "./support/app.js";
import { runInHermes } from "./support/hermes.js";

const PROGRAM = `import bcrypt from "bcrypt-shoal";
  import addon from "bcrypt-shoal/node-bcrypt";
  import { conformAddon } from "./${ADDON_SUITE}";
  import { conform } from "./${SUITE}";
  async function main() {
    const withoutFallback = await bcrypt.genSalt().catch(({ code }) => code);
    let counter = 0;
    bcrypt.setRandomFallback((length) => Array.from({ length }, () => ++counter % 256));
    await conformAddon(addon);
    return { withoutFallback, ...(await conform(bcrypt, 7)) };
  }
  main().then((report) => print(JSON.stringify(report)), (error) => print(error.stack));`;

describe("Hermes", () => {
  const BUILDS = {
    ESM: PROGRAM,
    UMD: PROGRAM.replace(/import (\w+) from ("[^"]+")/g, "const $1 = require($2)"),
  };
  for (const [name, source] of Object.entries(BUILDS)) {
    it(`passes on the JavaScript kernel with setRandomFallback, from the ${name} build`, async () => {
      await appWith({ "hermes.js": source });
      const stdout = await runInHermes(join(APP, "hermes.js"));
      expect(stdout).to.equal(
        '{"withoutFallback":"ERR_BCRYPT_RANDOM","kernel":"js","threaded":false}\n',
      );
    });
  }
});
