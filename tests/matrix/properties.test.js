// `npm test` keeps its property tests quick. Here they search three times as far.
import { expect } from "chai";
import { fromRoot } from "../support/paths.js";
import { run, succeed } from "../support/process.js";

describe("the property tests", () => {
  it("pass with 150 runs", async function () {
    this.timeout(1_200_000);
    const search = ["grep", "--files-with-matches", "fast-check", "tests/*.test.js", ":!*matrix*"];
    const files = (await succeed("git", search)).stdout.trim().split("\n");
    const args = ["--parallel", "--require=./tests/support/pack-first.js", "--reporter=dot"];
    const mocha = fromRoot("node_modules/.bin/mocha");
    const { code, stdout } = await run(mocha, [...args, ...files], { env: { RUNS: "150" } });
    expect([code, /\d{3} passing/.test(stdout)], stdout).to.eql([0, true]);
  });
});
