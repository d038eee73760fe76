// Users' own tests, with no setting in the runner.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { writeFiles } from "../support/packed.js";
import { succeed } from "../support/process.js";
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

  for (const environment of ["node", "jsdom"]) {
    it(`ts-jest spies through import * as, in the ${environment} environment`, async () => {
      const cwd = join(await swappedApp(), "ts-jest");
      const compilerOptions = { module: "commonjs", esModuleInterop: true, skipLibCheck: true };
      writeFiles(cwd, {
        "package.json": { jest: { preset: "ts-jest" } },
        "tsconfig.json": { compilerOptions },
        "user.test.ts": fixture("ts-jest.ts"),
        "service.ts": `import * as bcrypt from "bcrypt";
          export const logIn = (typed: string, hash: string) => bcrypt.compare(typed, hash);`,
      });
      const { stdout } = await succeed(tool("jest"), [`--env=${environment}`, "--json"], { cwd });
      expect(JSON.parse(stdout).numPassedTests).to.equal(2);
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
      const { stdout } = await succeed(deno, ["test", "--no-check", "leaks_test.js"], options);
      expect(stdout).to.include("4 passed | 0 failed");
    });
  }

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
