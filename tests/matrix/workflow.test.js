import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { VERSION } from "../../src/support/generated.ts";
import { blocksIn, codeUnder, readPage } from "../support/docs.js";
import { writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { run, scratchFolder, succeed } from "../support/process.js";
import { FEW_TESTS, copyOfCheckout } from "./support/checkout.js";
import { NPMS } from "./support/managers.js";
import { JOB_IDENTITY, startRegistry } from "./support/registry.js";
import { environmentWith, shellWith } from "./support/swap.js";
import { condaTool, requireBuildTool } from "./support/tools.js";

describe("the GitHub Actions workflows", () => {
  for (const name of readdirSync(fromRoot(".github/workflows"))) {
    it(`${name} passes actionlint`, () =>
      succeed(condaTool("actionlint", "actionlint"), [`.github/workflows/${name}`]));
  }
});

const PACKAGES = ["bcrypt-shoal", "bcrypt-shoal-node-bcrypt"];

/** An environment in which npm knows only the mock registry, and has no settings but `npmrc`. */
function onlyAt(url, npmrc = "") {
  const folder = scratchFolder();
  writeFiles(folder, { npmrc });
  return {
    npm_config_registry: url,
    npm_config_userconfig: join(folder, "npmrc"),
    no_proxy: "127.0.0.1",
  };
}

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

  it("use no secret, and only the job that publishes can prove its identity", () => {
    expect(readPage(".github/workflows/publish.yml")).not.to.match(/secrets\.|_TOKEN|authToken/);
    expect([jobs.pack.permissions, jobs.publish.permissions]).to.eql([
      undefined,
      { "id-token": "write" },
    ]);
  });

  it("stop at a wrong tag, or at a manifest with no repository", async () => {
    for (const { code, temp } of [
      await pack("v3.0.0", { repository }),
      await pack(`v${VERSION}`),
    ]) {
      expect([code, readdirSync(temp)]).to.eql([1, []]);
    }
  });

  it("pack and test both tarballs, and get the right to publish each with no secret", async () => {
    const { code, stdout, temp } = await pack(`v${VERSION}`, { repository });
    expect([code, /[1-9]\d* passing/.test(stdout)], stdout).to.eql([0, true]);

    const { url, writes } = await startRegistry();
    const published = [];
    for (const TARBALL of jobs.publish.strategy.matrix.tarball) {
      const cwd = join(temp, "tarballs");
      const env = {
        ...(await environmentWith(NPMS["npm 11"])),
        ...onlyAt(url),
        TARBALL,
        // GitHub sets these three for a job that has the permission id-token.
        GITHUB_ACTIONS: "true",
        ACTIONS_ID_TOKEN_REQUEST_URL: `${url}identity`,
        ACTIONS_ID_TOKEN_REQUEST_TOKEN: "made-up",
        // A real run would ask Sigstore to sign the provenance.
        npm_config_dry_run: "true",
      };
      const { stdout, stderr } = await succeed("bash", ["-ec", scriptOf(jobs.publish)], {
        cwd,
        env,
      });
      expect(stderr).not.to.include("logged in");
      published.push(stdout);
      const manifest = ["-c", `tar -xOf ${TARBALL}/*.tgz package/package.json`];
      expect(JSON.parse((await succeed("sh", manifest, { cwd })).stdout)).to.include({
        repository,
      });
    }
    expect(writes.map(({ call, authorization }) => [call, authorization])).to.eql(
      PACKAGES.map((name) => [
        `POST /-/npm/v1/oidc/token/exchange/package/${name}`,
        `Bearer ${JOB_IDENTITY}`,
      ]),
    );
    expect(published).to.eql([
      `+ bcrypt-shoal@${VERSION}\n`,
      `+ bcrypt-shoal-node-bcrypt@${VERSION.replace("3", "6")}\n`,
    ]);
  });
});

describe("the first publication, by the commands in CONTRIBUTING.md,", function () {
  this.timeout(600_000);

  it("publishes both packages, and then has each trust the workflow", async () => {
    const cwd = await copyOfCheckout();
    const [naming, publishing] = blocksIn(readPage("CONTRIBUTING.md")).filter(
      ({ heading }) => heading === "The first publication",
    );
    const shell = await shellWith(cwd);
    await shell(naming.code + codeUnder("CONTRIBUTING.md", "Packing", "sh"));

    // `npm login` needs a browser, so the token that it would save is there already.
    const { url, writes } = await startRegistry();
    const env = onlyAt(url, `${url.slice("http:".length)}:_authToken=made-up`);
    const steps = publishing.code + codeUnder("CONTRIBUTING.md", "Trusting the workflow", "sh");
    const loggedIn = await shellWith(cwd, { ...NPMS["npm 12"], env });
    await loggedIn(steps.replaceAll("npm login\n", ""));

    expect(writes.map(({ call }) => call)).to.eql([
      ...PACKAGES.map((name) => `PUT /${name}`),
      ...PACKAGES.map((name) => `POST /-/package/${name}/trust`),
    ]);
    for (const { body } of writes.slice(0, 2)) {
      expect(Object.values(body.versions)[0].repository.url).to.include("OWNER/NAME");
    }
    for (const { body } of writes.slice(2)) {
      expect(body[0].claims).to.eql({
        repository: "OWNER/NAME",
        workflow_ref: { file: "publish.yml" },
      });
      expect(body[0].permissions).to.eql(["createPackage"]);
    }
  });
});
