// Hosts that have the language and little else.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import * as esbuild from "esbuild";
import postman from "postman-sandbox";
import { HASH_OF_A } from "../support/known.js";
import { succeed } from "../support/process.js";
import { ADDON_SUITE, APP, SUITE, appWith } from "./support/app.js";
import { OFFLINE, condaTool } from "./support/tools.js";

const PACKAGE = "node_modules/bcrypt-shoal";
const ADDON_ENTRY = `${PACKAGE}/dist/portable/node-bcrypt.mjs`;
const ON_JS = { kernel: "js", threaded: false };
/** These are interpreters, so the suite's long hash is a short one. */
const LONG_COST = 7;

describe("Postman's sandbox", () => {
  async function reportOf(load, script) {
    await appWith();
    const data = readFileSync(join(APP, PACKAGE, script), "utf8");
    const suite = await esbuild.transform(readFileSync(join(APP, SUITE), "utf8"), {
      format: "iife",
      globalName: "suite",
    });
    const source = `${load(data)}\n${suite.code}
      console.log(JSON.stringify(await suite.conform(bcrypt)));`;
    return logOf(source, { resolvedPackages: { "npm:bcryptjs": { data } } });
  }

  async function logOf(source, options = {}) {
    const context = await promisify(postman.createContext)({ timeout: 100_000 });
    const logged = [];
    context.on("console", (_, __, text) => logged.push(text));
    await promisify(context.execute)
      .call(context, source, options)
      .finally(() => context.dispose());
    return logged.map((text) => JSON.parse(text));
  }

  it("passes with the addon's API, bundled", async () => {
    await appWith();
    const contents = `export { default as addon } from "./${ADDON_ENTRY}";
      export * from "./${ADDON_SUITE}";`;
    const options = { bundle: true, write: false, format: "iife", globalName: "all" };
    const { outputFiles } = await esbuild.build({
      stdin: { contents, resolveDir: APP },
      ...options,
    });
    const run = "console.log(JSON.stringify(await all.conformAddon(all.addon)));";
    expect(await logOf(outputFiles[0].text + run)).to.eql(["js"]);
  });

  const WAYS = {
    "through pm.require": () => 'const bcrypt = pm.require("npm:bcryptjs");',
    "pasted, by the name that bcryptjs 2.4.3 has there": (text) =>
      `${text}\nconst { bcrypt } = this.dcodeIO;`,
  };
  for (const [way, load] of Object.entries(WAYS)) {
    for (const script of ["umd/index.js", "dist/bcrypt.min.js"]) {
      it(`passes with ${script} ${way}`, async () =>
        expect(await reportOf(load, script)).to.eql([ON_JS]));
    }
  }
});

describe("k6", () => {
  for (const script of ["index.js", "umd/index.min.js"]) {
    it(`passes with ${script}`, async () => {
      await appWith({
        "k6.js": `import bcrypt from "./${PACKAGE}/${script}";
          import addon from "./${ADDON_ENTRY}";
          import { conformAddon } from "./${ADDON_SUITE}";
          import { conform } from "./${SUITE}";
          export default async () => {
            await conformAddon(addon);
            console.log(JSON.stringify(await conform(bcrypt, ${LONG_COST})));
          };`,
      });
      const args = [
        "run",
        "--quiet",
        "--no-usage-report",
        "--address=",
        "--no-summary",
        "--log-format=raw",
        "k6.js",
      ];
      const { stderr } = await succeed(condaTool("k6", "k6"), args, { cwd: APP, env: OFFLINE });
      expect(stderr).to.equal(`${JSON.stringify(ON_JS)}\n`);
    });
  }
});

describe("QuickJS", () => {
  const LOADS = {
    "index.js": `import bcrypt from "./${PACKAGE}/index.js";`,
    "umd/index.min.js": `std.loadScript("${PACKAGE}/umd/index.min.js");`,
  };
  for (const [script, load] of Object.entries(LOADS)) {
    it(`answers with no timers at all, and passes once it has them, with ${script}`, async () => {
      await appWith({
        "quickjs.js": `import * as os from "os";
          import * as std from "std";
          import addon from "./${ADDON_ENTRY}";
          import { conformAddon } from "./${ADDON_SUITE}";
          import { conform } from "./${SUITE}";
          ${load}
          const withoutTimers = await bcrypt.compare("a", "${HASH_OF_A}");
          globalThis.setTimeout = os.setTimeout;
          const random = std.open("/dev/urandom", "rb");
          bcrypt.setRandomFallback((length) => Array.from({ length }, () => random.getByte()));
          await conformAddon(addon);
          print(JSON.stringify({ withoutTimers, ...(await conform(bcrypt, ${LONG_COST})) }));`,
      });
      const { stdout } = await succeed(condaTool("quickjs", "qjs"), ["--module", "quickjs.js"], {
        cwd: APP,
      });
      expect(JSON.parse(stdout)).to.eql({ withoutTimers: true, ...ON_JS });
    });
  }
});
