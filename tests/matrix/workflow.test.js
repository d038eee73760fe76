import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { VERSION } from "../../src/support/generated.ts";
import { readPage } from "../support/docs.js";
import { writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { run, scratchFolder, succeed } from "../support/process.js";
import { FEW_TESTS, copyOfCheckout } from "./support/checkout.js";
import { npmRegistry } from "./support/swap.js";
import { condaTool, requireBuildTool } from "./support/tools.js";

describe("the GitHub Actions workflows", () => {
  for (const name of readdirSync(fromRoot(".github/workflows"))) {
    it(`${name} passes actionlint`, () =>
      succeed(condaTool("actionlint", "actionlint"), [`.github/workflows/${name}`]));
  }
});

// The actions need GitHub, so only the shell steps run here.
describe("the steps of publish.yml", function () {
  this.timeout(600_000);
  const { jobs } = requireBuildTool("yaml").parse(readPage(".github/workflows/publish.yml"));
  const scriptOf = ({ steps }) => steps.flatMap(({ run }) => run ?? []).join("\n");
  const repository = "git+https://example.invalid/owner/shoal.git";

  async function pack(tag, fields) {
    const [cwd, temp] = [await copyOfCheckout(), scratchFolder()];
    writeFiles(cwd, { "package.json": { ...JSON.parse(readPage("package.json")), ...fields } });
    const env = {
      GITHUB_REF_NAME: tag,
      GITHUB_REPOSITORY: "owner/shoal",
      RUNNER_TEMP: temp,
      ...FEW_TESTS,
    };
    return { temp, ...(await run("bash", ["-ec", scriptOf(jobs.pack)], { cwd, env })) };
  }

  it("stop at a wrong tag, or at a manifest with no repository", async () => {
    for (const { code, temp } of [
      await pack("v3.0.0", { repository }),
      await pack(`v${VERSION}`),
    ]) {
      expect([code, readdirSync(temp)]).to.eql([1, []]);
    }
  });

  it("pack and test both tarballs, and publish them in a dry run", async () => {
    const { code, stdout, temp } = await pack(`v${VERSION}`, { repository });
    expect([code, /[1-9]\d* passing/.test(stdout)], stdout).to.eql([0, true]);

    const userconfig = join(scratchFolder(), "npmrc");
    const registry = await npmRegistry();
    const published = [];
    for (const TARBALL of jobs.publish.strategy.matrix.tarball) {
      const cwd = join(temp, "tarballs");
      const env = {
        TARBALL,
        NPM_TOKEN: "made-up",
        npm_config_dry_run: "true",
        npm_config_registry: registry,
        npm_config_userconfig: userconfig,
      };
      published.push((await succeed("bash", ["-ec", scriptOf(jobs.publish)], { cwd, env })).stdout);
      const manifest = ["-c", `tar -xOf ${TARBALL}/*.tgz package/package.json`];
      expect(JSON.parse((await succeed("sh", manifest, { cwd })).stdout)).to.include({
        repository,
      });
    }
    expect(readFileSync(userconfig, "utf8")).to.include(":_authToken=made-up");
    expect(published).to.eql([
      `+ bcrypt-shoal@${VERSION}\n`,
      `+ bcrypt-shoal-node-bcrypt@${VERSION.replace("3", "6")}\n`,
    ]);
  });
});
