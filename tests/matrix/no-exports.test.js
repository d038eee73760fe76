// Tools that ignore the exports map must find every entry too.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import {
  addonTarball,
  application,
  applicationForDocs,
  once,
  tarball,
  writeFiles,
} from "../support/packed.js";
import { runAlone } from "./support/bundlers.js";
import { requireBuildTool } from "./support/tools.js";
import { succeed, warmUp } from "../support/process.js";

const PROGRAM = `import bcrypt from "bcryptjs";
  import { createPolicy } from "bcryptjs/passwords";
  import { legacyFormats } from "bcryptjs/legacy";
  import { cryptRaw } from "bcryptjs/raw";
  import addon from "bcryptjs/node-bcrypt";
  import { reject } from "bcryptjs/node-bcrypt/promises";
  Promise.all([
    bcrypt.compare("a", "${HASH_OF_A}"),
    createPolicy({ cost: 4, formats: legacyFormats }).verify("a", "${HASH_OF_A}"),
    cryptRaw(4, new Uint8Array(16), new Uint8Array(1)).length === 24,
    addon.compare("a", "${HASH_OF_A}"),
    reject(true).catch((reason) => reason),
  ]).then((answers) => console.log(JSON.stringify(answers)));`;

describe("every entry", () => {
  for (const target of ["node", "web"]) {
    it(`is bundled by webpack 4 for ${target}, with no warning`, async () => {
      const cwd = await applicationForDocs();
      const output = { path: join(cwd, "out"), filename: `${target}.cjs` };
      const config = { mode: "production", target, entry: "./entries.js", output };
      writeFiles(cwd, {
        "entries.js": PROGRAM,
        "bundle.cjs": `const webpack = require(${JSON.stringify(requireBuildTool.resolve("webpack-4"))});
          webpack(${JSON.stringify({ ...config, performance: false })}, (error, stats) => {
            console.log(error ?? stats.toString("errors-warnings"));
          });`,
      });
      // webpack 4 hashes with MD4.
      const args = ["--openssl-legacy-provider", "bundle.cjs"];
      expect((await succeed(process.execPath, args, { cwd })).stdout.trim()).to.equal("");
      const bundle = join(output.path, output.filename);
      expect(readFileSync(bundle, "utf8").includes("worker_threads")).to.equal(target === "node");
      expect(await runAlone(bundle)).to.eql(Array(5).fill(true));
    });
  }

  it("is found by ESLint's import/no-unresolved", async () => {
    const cwd = await applicationForDocs();
    const overrideConfig = {
      plugins: { import: requireBuildTool("eslint-plugin-import") },
      rules: { "import/no-unresolved": "error" },
    };
    const { ESLint } = requireBuildTool("eslint");
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig });
    const text = `${PROGRAM} import "bcryptjs/missing";`;
    const [{ messages }] = await eslint.lintText(text, { filePath: join(cwd, "entries.js") });
    expect(messages.map(({ message }) => /'(.+)'/.exec(message)[1])).to.eql(["bcryptjs/missing"]);
  });
});

// Parcel 1 takes a file for code only if it knows the extension, and it does not know .cjs.
describe("Parcel 1", function () {
  this.timeout(600_000);
  const FLAGS = { node: ["--bundle-node-modules"], browser: [] };
  const withParcel = once(async () => {
    const dependencies = {
      bcryptjs: `file:${await tarball()}`,
      bcrypt: `file:${await addonTarball()}`,
    };
    const cwd = await application({ dependencies });
    await succeed("npm", ["install", "--ignore-scripts", "parcel-bundler@1.12.5"], { cwd });
    return cwd;
  });

  async function resultOf(source, target) {
    const cwd = await withParcel();
    writeFiles(cwd, { "main.js": source });
    const options = ["--no-cache", "--no-autoinstall", "--target", target, ...FLAGS[target]];
    await succeed("node_modules/.bin/parcel", ["build", "main.js", ...options], { cwd });
    return runAlone(join(cwd, "dist/main.js"));
  }

  for (const target of Object.keys(FLAGS)) {
    it(`bundles every entry for ${target}`, async () => {
      expect(await resultOf(PROGRAM, target)).to.eql(Array(5).fill(true));
    });

    it(`bundles the second tarball for ${target}`, async () => {
      const source = `console.log(require("bcrypt").compareSync("a", "${HASH_OF_A}"));`;
      expect(await resultOf(source, target)).to.equal(true);
    });
  }

  it("keeps the threads in a bundle for Node", async () => {
    const source = `(${warmUp})(require("bcryptjs")).then((now) => console.log(JSON.stringify(now)));`;
    expect((await resultOf(source, "node")).threadKernels).to.include("wasm");
  });
});
