// Users' own tests, with no setting in the runner.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { succeed } from "../support/process.js";
import { APP, SUITE, appWith } from "./support/app.js";
import { fromMatrix, tool } from "./support/tools.js";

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
