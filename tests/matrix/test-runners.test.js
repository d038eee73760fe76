// Users' own tests, with no setting in the runner.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { times } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { run, succeed } from "../support/process.js";
import { APP, SUITE, appWith, swappedApp } from "./support/app.js";
import { OFFLINE, condaTool, fromMatrix, tool } from "./support/tools.js";

const fixture = (name) => readFileSync(fromMatrix("runners", name), "utf8");

describe("test runners", () => {
  for (const environment of ["node", "jsdom"]) {
    it(`Jest passes in its ${environment} environment, with no open handle`, async () => {
      await appWith({ "jest/package.json": {}, "jest/user.test.js": fixture("jest.cjs") });
      const cwd = join(APP, "jest");
      await esbuild.build({ entryPoints: [join(APP, SUITE)], outdir: cwd, format: "cjs" });
      const args = [`--env=${environment}`, "--detectOpenHandles", "--json"];
      const { stdout, stderr } = await succeed(tool("jest"), args, { cwd });
      const { numPassedTests, openHandles } = JSON.parse(stdout);
      expect({ numPassedTests, openHandles }).to.eql({ numPassedTests: 8, openHandles: [] });
      expect(stderr).not.to.match(/did not exit|torn down/);
    });
  }

  const TS_JEST = {
    "package.json": { jest: { preset: "ts-jest" } },
    "tsconfig.json": {
      compilerOptions: { module: "commonjs", esModuleInterop: true, skipLibCheck: true },
    },
  };

  for (const environment of ["node", "jsdom"]) {
    it(`ts-jest spies through import * as, in the ${environment} environment`, async () => {
      const cwd = join(await swappedApp(), "ts-jest");
      writeFiles(cwd, {
        ...TS_JEST,
        "user.test.ts": fixture("ts-jest.ts"),
        "service.ts": `import * as bcrypt from "bcrypt";
          export const logIn = (typed: string, hash: string) => bcrypt.compare(typed, hash);`,
      });
      const { stdout } = await succeed(tool("jest"), [`--env=${environment}`, "--json"], { cwd });
      expect(JSON.parse(stdout).numPassedTests).to.equal(2);
    });
  }

  for (const name of ["bcryptjs", "bcrypt"]) {
    it(`ts-jest cannot spy that way on the real ${name}, as the way back warns`, async () => {
      const cwd = fromMatrix(".work/unswapped");
      writeFiles(cwd, {
        ...TS_JEST,
        "user.test.ts": `import { jest, test } from "@jest/globals";
          import * as bcrypt from "${name}";
          test("a spy", () => void jest.spyOn(bcrypt, "compare"));`,
      });
      const { stderr } = await run(tool("jest"), [], { cwd });
      expect(stderr).to.include("Cannot redefine property: compare");
    });
  }

  for (const [version, deno] of [
    [2.3, condaTool("deno2.3", "deno")],
    [2.9, tool("deno")],
  ]) {
    it(`Deno ${version} finds no leak in a test during which a thread starts`, async () => {
      await appWith({
        "leaks_test.js": `import bcrypt from "bcrypt-shoal";
          for (const cost of [4, 10, 4, 12]) {
            Deno.test("cost " + cost, () => bcrypt.hash("a", cost).then((hash) => bcrypt.compare("a", hash)));
          }`,
      });
      const options = { cwd: APP, env: { ...OFFLINE, NO_COLOR: "1" } };
      const args = ["test", "--no-check", "--allow-read=/dev/null", "leaks_test.js"];
      const { stdout } = await succeed(deno, args, options);
      expect(stdout).to.include("4 passed | 0 failed");
    });
  }

  for (const [how, setUp, env, most] of [
    ["BCRYPT_THREADS=2", "", { BCRYPT_THREADS: "2" }, 0],
    ["configure({ threads: 2 })", "bcrypt.configure({ threads: 2 });", {}, 60],
  ]) {
    it(`Jest keeps no thread of 30 files with ${how}`, async () => {
      const test = `const bcrypt = require("bcrypt-shoal"); ${setUp}
        test("logins", () => Promise.all([4, 6, 8].map((cost) => bcrypt.hash("a", cost))));`;
      const cwd = join(APP, `jest-threads-${most}`);
      await appWith();
      writeFiles(cwd, {
        ...Object.fromEntries(times(30, (at) => [`${at}.test.js`, test])),
        "package.json": { jest: { globalTeardown: "./count.js" } },
        // It waits until no thread is left, and prints how many started.
        "count.js": `const alive = new Set();
          let started = 0;
          process.on("worker", (worker) => {
            started++;
            alive.add(worker.on("exit", () => alive.delete(worker)));
          });
          process.on("exit", () => console.log(started));
          module.exports = async () => {
            while (alive.size > 0) await new Promise((resolve) => setTimeout(resolve, 10));
          };`,
      });
      const args = ["--require", "./count.js", tool("jest"), "--runInBand"];
      const { stdout } = await succeed(process.execPath, args, { cwd, env });
      expect(parseInt(stdout)).to.be.within(most / 2, most);
    });
  }

  it("Jest prints a warning, but not under NODE_NO_WARNINGS=1", async () => {
    await appWith({
      "jest-warns/package.json": {},
      "jest-warns/user.test.js": `test("salt", () => void require("bcrypt-shoal").genSaltSync(40));`,
    });
    const printed = [];
    for (const NODE_NO_WARNINGS of ["", "1"]) {
      const options = { cwd: join(APP, "jest-warns"), env: { NODE_NO_WARNINGS } };
      const { stdout, stderr } = await succeed(tool("jest"), [], options);
      printed.push((stdout + stderr).includes("more than 31 rounds"));
    }
    expect(printed).to.eql([true, false]);
  });

  it("Vitest finds no async leak in a file that imports the package, or that hashes", async () => {
    const head = `import bcrypt from "bcrypt-shoal";
      import addon from "bcrypt-shoal/node-bcrypt";
      import { expect, test } from "vitest";`;
    const files = {
      imports: `test("import", () => expect(bcrypt.hash).toBeTypeOf("function"));`,
      hashes: `test("hash", async () => {
        for (const library of [bcrypt, addon, bcrypt]) await library.hash("a", 10);
        const error = new Error("Illegal arguments: undefined, number");
        await expect(bcrypt.hash(undefined, 4)).rejects.toThrow(error);
      });`,
      // This one shows that a leak is reported.
      leaks: `test("leak", () => void new Promise(() => {}));`,
    };
    const entries = Object.entries(files);
    await appWith(
      Object.fromEntries(entries.map(([name, test]) => [`leaks/${name}.test.js`, head + test])),
    );
    const options = { cwd: join(APP, "leaks"), env: { NO_COLOR: "1" } };
    const { stdout, stderr } = await succeed(
      tool("vitest"),
      ["run", "--detectAsyncLeaks"],
      options,
    );
    expect((stdout + stderr).match(/\w+ leaking in \S+/g)).to.eql([
      "PROMISE leaking in leaks.test.js",
    ]);
  });

  for (const pool of ["forks", "threads", "vmThreads"]) {
    it(`Vitest passes in its ${pool} pool`, async () => {
      await appWith({
        "vitest/user.test.js": fixture("vitest.js"),
        "vitest/conformance.js": readFileSync(join(APP, SUITE), "utf8"),
      });
      const args = ["run", `--pool=${pool}`, "--reporter=json", "--reporter=hanging-process"];
      const { stdout, stderr } = await succeed(tool("vitest"), args, {
        cwd: join(APP, "vitest"),
        env: { POOL: pool },
      });
      expect([JSON.parse(stdout).numPassedTests, stderr]).to.eql([5, ""]);
    });
  }
});
