import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import commonjs from "@rollup/plugin-commonjs";
import nodeResolve from "@rollup/plugin-node-resolve";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { HASH_OF_A } from "../support/known.js";
import { succeed, warmUp } from "../support/process.js";
import { ALL_SUITES, APP, appWith } from "./support/app.js";
import { html, launchChromium, open, serve } from "./support/browser.js";
import { BUNDLERS, nodeFileOf, runAlone } from "./support/bundlers.js";
import { nodeOf } from "./support/tools.js";

const entry = join(APP, "bundled.js");
/** Marks of the pool, the thread's program, the host's limits and Node's modules. */
const NODE_ONLY = /never became ready|"recall"|worker_threads|\/proc|\/sys|["'`]node:/;
/** The suites' own code adds to a bundle, so its size is tested without them. */
const ABOUT_SIZE = /^(\w+OverSizeLimit|NoAsyncChunks)Warning/;

describe("bundlers", () => {
  let browser, origin;
  before(async () => {
    const run = `globalThis.result = report();
      if (typeof window === "undefined") globalThis.result.then((result) => console.log(JSON.stringify(result)));`;
    await appWith({ "bundled.js": ALL_SUITES + run });
    [browser, origin] = [await launchChromium(), await serve(APP)];
  });
  after(() => browser?.close());

  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    it(`${name} bundles for the browser`, async () => {
      const warnings = await bundle(entry, "browser", `${name}.js`);
      expect(warnings.filter((warning) => !ABOUT_SIZE.test(warning))).to.eql([]);
      expect(readFileSync(join(APP, "out", `${name}.js`), "utf8")).not.to.match(NODE_ONLY);
      await appWith({
        [`${name}.html`]: html(`<script type="module" src="/out/${name}.js"></script>`),
      });
      const { page, complaints } = await open(browser, `${origin}/${name}.html`);
      expect(await page.evaluate(() => globalThis.result)).to.eql({
        kernel: "wasm",
        threaded: false,
        md5: false,
      });
      expect(complaints).to.eql([]);
    });

    it(`${name} bundles for Node, threads included`, async () => {
      const file = nodeFileOf(name);
      expect(await bundle(entry, "node", file)).to.eql([]);
      expect(await runAlone(join(APP, "out", file))).to.eql({
        kernel: "wasm",
        threaded: true,
        md5: true,
      });
    });
  }

  it("webpack has no warning about size, for a browser that takes every entry", async () => {
    const imports = ["", "/passwords", "/legacy", "/raw", "/node-bcrypt"].map(
      (path, at) =>
        `import * as all${at} from "bcrypt-shoal${path}"; globalThis.all${at} = all${at};`,
    );
    await appWith({ "every-entry.js": imports.join("\n") });
    const everyEntry = join(APP, "every-entry.js");
    expect(await BUNDLERS.webpack(everyEntry, "browser", "every-entry.js")).to.eql([]);
  });

  it("esbuild bundles for the neutral platform", async () => {
    expect(await BUNDLERS.esbuild(entry, "neutral", "neutral.mjs")).to.eql([]);
    expect(await runAlone(join(APP, "out/neutral.mjs"))).to.include({
      kernel: "wasm",
      threaded: false,
    });
  });
});

// Nitro tells rollup this of every package that it bundles.
describe("a Node bundle that takes modules to have no side effects", () => {
  const IMPORTS = {
    "": "compare",
    "/node-bcrypt": "compare",
    "/passwords": "createPolicy",
    "/legacy": "shaCrypt",
    "/raw": "makeSalt",
  };
  for (const [subpath, name] of Object.entries(IMPORTS)) {
    it(`keeps the threads, with only ${name} from bcrypt-shoal${subpath}`, async () => {
      await appWith({
        "pure.js": `import { ${name} } from "bcrypt-shoal${subpath}";
          import { status } from "./node_modules/bcrypt-shoal/dist/portable/index.mjs";
          console.log(JSON.stringify([String(${name}) !== "", status().maxThreads > 0]));`,
      });
      const bundle = await rollup({
        input: join(APP, "pure.js"),
        plugins: [nodeResolve({ exportConditions: ["node"] })],
        treeshake: { moduleSideEffects: false },
      });
      await bundle.write({ file: join(APP, "out/pure.mjs") });
      expect(await runAlone(join(APP, "out/pure.mjs"))).to.eql([true, true]);
    });
  }
});

describe("code that calls require, bundled by esbuild as an ES module", () => {
  const outfile = join(APP, "out/requires.mjs");
  before(async () => {
    await appWith({
      "requires.cjs": `const bcrypt = require("bcrypt-shoal");
        const addon = require("bcrypt-shoal/node-bcrypt");
        const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 4 });
        const lengthOf = (call) => call.then(({ length }) => length, ({ message }) => message);
        (async () => {
          const calls = [bcrypt.hash("a", 4), addon.hash("a", 4), policy.hash("a")];
          calls.push(policy.wrap("0".repeat(32), { scheme: "md5" }));
          const made = await Promise.all(calls.map(lengthOf));
          const isRight = await bcrypt.compare("a", "${HASH_OF_A}");
          if (bcrypt.status().maxThreads > 0) await (${warmUp})(bcrypt);
          console.log(JSON.stringify({ made, isRight, ...bcrypt.status() }));
        })();`,
    });
    const entryPoints = [join(APP, "requires.cjs")];
    await esbuild.build({ entryPoints, outfile, bundle: true, platform: "node", format: "esm" });
  });

  async function runOn(version, ...flags) {
    const { stdout, stderr } = await succeed(nodeOf(version), [...flags, outfile]);
    return { ...JSON.parse(stdout), stderr };
  }

  for (const [version, ...flags] of [[20, "--no-experimental-global-webcrypto"], [24]]) {
    it(`has threads and salts on Node ${[version, ...flags].join(" ")}`, async () => {
      const result = await runOn(version, ...flags);
      expect(result).to.include({ isRight: true, threadFallback: null, stderr: "" });
      expect(result.threads).to.be.above(0);
      expect(result.made).to.eql([60, 60, 60, 70]);
    });
  }

  it("names the real cause on Node 18, which has no process.getBuiltinModule", async () => {
    const { made, isRight, threadFallback, stderr } = await runOn(18);
    expect(isRight).to.equal(true);
    expect(threadFallback).to.include('Dynamic require of "os"');
    expect(stderr.match(/Warning: bcrypt runs without threads.*Dynamic require/g)).to.have.length(
      1,
    );
    for (const message of made) expect(message).to.include('Dynamic require of "crypto"');
  });
});

describe("code that calls require, bundled by rollup as an ES module", () => {
  it("has threads on Node 18, which has no process.getBuiltinModule", async () => {
    await appWith({
      "warms.cjs": `(${warmUp})(require("bcrypt-shoal")).then(({ threadKernels }) => console.log(threadKernels[0]));`,
    });
    const plugins = [nodeResolve({ exportConditions: ["node"] }), commonjs()];
    const bundle = await rollup({ input: join(APP, "warms.cjs"), plugins });
    const file = join(APP, "out/warms.mjs");
    await bundle.write({ file });
    expect(await succeed(nodeOf(18), [file])).to.include({ stdout: "wasm\n", stderr: "" });
  });
});
