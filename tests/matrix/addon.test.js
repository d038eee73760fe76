// The second tarball, in the place of the native addon.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { addonTarball, application, installedAsAddon, writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { inFreshProcess, scratchFolder, run, succeed, warmUp } from "../support/process.js";
import { ADDON_SUITE, SUITE } from "./support/app.js";
import { BUNDLERS, nodeFileOf, runAlone } from "./support/bundlers.js";
import { startProgram } from "./support/server.js";
import { shellWith, swap } from "./support/swap.js";
import { OFFLINE, fromMatrix, nodeOf, tool } from "./support/tools.js";

describe("the addon's own tests", () => {
  it("pass, unchanged, but for the one that expects a new hash to wrap its length", async function () {
    this.timeout(600_000);
    const ours = join(await installedAsAddon(), "node_modules/bcrypt");
    // They use a matcher that later versions of Jest have dropped.
    const cwd = await application({ dependencies: { jest: "29.7.0" } });
    writeFiles(cwd, {
      // Each file proves that it gets our module.
      "whose.js": `afterAll(() => expect(require("../bcrypt").status().kernel).toBe("wasm"));`,
      "jest.config.json": {
        rootDir: fromRoot("node_modules/bcrypt"),
        // Jest would otherwise leave out all that is under node_modules.
        haste: { retainAllFiles: true },
        testPathIgnorePatterns: [],
        transform: {},
        moduleNameMapper: { "^\\.\\./(bcrypt|promises)$": join(ours, "$1.js") },
        setupFilesAfterEnv: [join(cwd, "whose.js")],
        // Some make thousands of salts, and a busy machine needs more than Jest's five seconds.
        testTimeout: 120_000,
      },
    });
    const { stdout } = await run(join(cwd, "node_modules/.bin/jest"), ["--json", "--runInBand"], {
      cwd,
    });
    const report = JSON.parse(stdout);
    expect(report).to.include({ numTotalTests: 75, numPassedTests: 74, numFailedTestSuites: 1 });
    const results = report.testResults.flatMap(({ assertionResults }) => assertionResults);
    const { title, failureMessages } = results.find(({ status }) => status === "failed");
    expect(title).to.equal("long_passwords");
    expect(failureMessages[0]).to.include("$2a$05$").and.to.include("$2b$05$");
  });
});

describe("real dependents of the addon", () => {
  const VERSIONS = {
    "@adonisjs/hash": "9.1.1",
    "@phc/bcrypt": "1.0.2",
    "objection-password": "3.0.0",
    objection: "3.1.5",
    knex: "3.1.0",
  };

  /** Each gives a pair of functions: one stores a password, and one logs in. */
  const USES = {
    async "@adonisjs/hash"() {
      const { Bcrypt } = await import("@adonisjs/hash/drivers/bcrypt");
      const driver = new Bcrypt({ rounds: 4, version: 97 }); // 97 is the letter of `$2a$`.
      return [(password) => driver.make(password), (...args) => driver.verify(...args)];
    },
    async "@phc/bcrypt"(require) {
      const { hash, verify } = require("@phc/bcrypt");
      return [(password) => hash(password, { rounds: 4 }), verify];
    },
    async "objection-password"(require) {
      const User = require("objection-password")({ rounds: 4 })(require("objection").Model);
      async function store(password) {
        const user = User.fromJson({ password });
        await user.$beforeInsert({});
        return user.password;
      }
      return [store, (stored, typed) => User.fromJson({ password: stored }).verifyPassword(typed)];
    },
  };
  const PASSWORDS = ["correct horse", "cut \ud83d", "0123456789".repeat(26)];

  let cwd;
  const fromAddon = {};
  function using(name, body, data) {
    const source = `async (require, data) => {
      const pair = await Object.values({ ${USES[name]} })[0](require);
      return (${body})(require("bcrypt"), pair, data);
    }`;
    return inFreshProcess(source, { cwd, data });
  }

  before(async function () {
    this.timeout(600_000);
    // Two of them ask for older versions, which would download a binary.
    const overrides = { bcrypt: "6.0.0" };
    cwd = await application({ dependencies: { ...VERSIONS, ...overrides }, overrides });
    const storeAll = (bcrypt, [store], all) => !bcrypt.status && Promise.all(all.map(store));
    for (const name of Object.keys(USES)) fromAddon[name] = await using(name, storeAll, PASSWORDS);
    const shell = await shellWith(cwd);
    await swap(cwd, "npm", shell, { replaced: "bcrypt" });
    await shell("npm ci");
  });

  for (const name of Object.keys(USES)) {
    it(`${name} logs in through us, with what it stored through the addon`, async () => {
      async function body(bcrypt, [store, logIn], [passwords, hashes]) {
        const answers = [await logIn(await store("new"), "new")];
        for (const [at, password] of passwords.entries()) {
          answers.push(await logIn(hashes[at], password), await logIn(hashes[at], "wrong"));
        }
        return { answers, completed: bcrypt.status().completed };
      }
      expect(await using(name, body, [PASSWORDS, fromAddon[name]])).to.eql({
        // docs/differences.md: Adonis verifies by hashing again, and so gets `$2b$` for the long one.
        answers: [true, true, false, true, false, name !== "@adonisjs/hash", false],
        completed: 8,
      });
    });
  }
});

describe("an application for the addon", () => {
  const REPORT = `(async () => {
    const { threads } = await (${warmUp})(bcrypt);
    return { kernel: await conformAddon(bcrypt), threaded: threads > 0 };
  })()`;
  const PRINT = `${REPORT}.then((report) => console.log(JSON.stringify(report)));`;
  const EXPECTED = { kernel: "wasm", threaded: true };

  let cwd;
  before(async () => {
    cwd = await application({ dependencies: { bcrypt: `file:${await addonTarball()}` } });
    for (const path of [SUITE, ADDON_SUITE]) cpSync(fromRoot(path), join(cwd, path));
    writeFiles(cwd, {
      "tests/package.json": { type: "module" },
      "imports.mjs": `import * as bcrypt from "bcrypt";
        import { conformAddon } from "./${ADDON_SUITE}"; ${PRINT}`,
      "requires.cjs": `const bcrypt = require("bcrypt");
        const { conformAddon } = require("./${ADDON_SUITE}"); ${PRINT}`,
    });
  });

  const CASES = [
    ...Object.keys(BUNDLERS).map((name) => [name, "imports.mjs"]),
    ...["webpack", "esbuild"].map((name) => [name, "requires.cjs"]),
  ];
  for (const [name, entry] of CASES) {
    it(`runs with no node_modules, as the one file that ${name} makes of ${entry}`, async () => {
      const file = nodeFileOf(name);
      expect(await BUNDLERS[name](join(cwd, entry), "node", file)).to.eql([]);
      expect(await runAlone(join(cwd, "out", file))).to.eql(EXPECTED);
    });
  }

  it("keeps its threads in an ES module from esbuild", async () => {
    const [entryPoints, outfile] = [[join(cwd, "imports.mjs")], join(cwd, "out/module.mjs")];
    await esbuild.build({ entryPoints, outfile, bundle: true, platform: "node", format: "esm" });
    expect(await runAlone(outfile)).to.eql(EXPECTED);
  });

  for (const environment of ["node", "jsdom"]) {
    it(`passes its tests in Jest's ${environment} environment`, async () => {
      cpSync(fromMatrix("runners/jest-addon.cjs"), join(cwd, "user.test.js"));
      const { stdout } = await succeed(tool("jest"), [`--env=${environment}`, "--json"], { cwd });
      expect(JSON.parse(stdout).numPassedTests).to.equal(5);
    });
  }

  for (const [runtime, ...flags] of [["bun"], ["deno", "--allow-read=/dev/null"]]) {
    it(`runs on ${runtime}`, async () => {
      const { stdout } = await succeed(tool(runtime), ["run", ...flags, "imports.mjs"], {
        cwd,
        env: OFFLINE,
      });
      expect(JSON.parse(stdout)).to.eql(EXPECTED);
    });
  }

  it("runs on Node 10, which knows no exports map", async () => {
    const source = `require("bcrypt/promises").use(Promise);
      require("bcrypt").hash("a", 4).then((hash) => console.log(hash.length));`;
    expect((await succeed(nodeOf(10), ["-e", source], { cwd })).stdout).to.equal("60\n");
  });

  // Nitro copies only the files that it traces, and must pick the ones that Node will.
  it("runs from the output of Nitro's server preset", async function () {
    this.timeout(600_000);
    writeFiles(cwd, {
      "nitro.config.mjs": 'export default { compatibilityDate: "2025-06-01" };',
      "routes/index.js": `import bcrypt from "bcrypt";
        import { conformAddon } from "../${ADDON_SUITE}";
        export default defineEventHandler(() => ${REPORT});`,
    });
    await succeed(nodeOf(24), [tool("nitro"), "build", "--preset", "node-server"], {
      cwd,
      env: OFFLINE,
    });
    const output = scratchFolder();
    cpSync(join(cwd, ".output"), output, { recursive: true });
    const env = { HOST: "127.0.0.1", PORT: "0" };
    const options = { cwd: output, env, ready: /http:\S+(?=\n)/ };
    const server = await startProgram(process.execPath, ["server/index.mjs"], options);
    const report = await fetch(server.match[0])
      .then((response) => response.json())
      .finally(server.stop);
    expect(report).to.eql(EXPECTED);
  });
});
