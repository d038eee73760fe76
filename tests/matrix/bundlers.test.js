// Each bundler with no setting but its target and minifying.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import nodeResolve from "@rollup/plugin-node-resolve";
import terser from "@rollup/plugin-terser";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { scratchFolder, succeed } from "../support/process.js";
import { APP, BOTH_SUITES, appWith } from "./support/app.js";
import { html, launchChromium, open, serve } from "./support/browser.js";

const entry = join(APP, "bundled.js");

/** Each writes `file` into out/, and resolves to its warnings. */
const BUNDLERS = {
  async webpack(platform, file) {
    const config = {
      mode: "production",
      target: platform === "node" ? "node" : "web",
      context: APP,
      entry,
      output: { path: join(APP, "out"), filename: file },
    };
    const stats = await new Promise((resolve, reject) =>
      webpack(config, (error, result) => (error ? reject(error) : resolve(result))),
    );
    return [...stats.compilation.errors, ...stats.compilation.warnings].map(String);
  },

  async Vite(platform, file) {
    const warnings = [];
    const warn = (text) => warnings.push(text);
    await vite.build({
      root: APP,
      configFile: false,
      logLevel: "warn",
      customLogger: { ...vite.createLogger("silent"), warn, warnOnce: warn, error: warn },
      ssr: { noExternal: true }, // Or it would leave us out of the bundle.
      build: {
        ssr: platform === "node",
        minify: true,
        outDir: "out",
        emptyOutDir: false,
        rolldownOptions: { input: entry, output: { entryFileNames: file } },
      },
    });
    return warnings;
  },

  async esbuild(platform, file) {
    const options = { bundle: true, minify: true, logLevel: "silent", platform };
    const { warnings } = await esbuild.build({
      entryPoints: [entry],
      outfile: join(APP, "out", file),
      ...options,
    });
    return warnings;
  },

  async rollup(platform, file) {
    const warnings = [];
    const target = platform === "node" ? { exportConditions: ["node"] } : { browser: true };
    const onwarn = ({ message }) => warnings.push(message);
    const bundle = await rollup({ input: entry, plugins: [nodeResolve(target), terser()], onwarn });
    await bundle.write({ file: join(APP, "out", file) });
    return warnings;
  },
};

describe("bundlers", () => {
  let browser, origin;
  before(async () => {
    const run = `globalThis.result = report();
      if (typeof window === "undefined") globalThis.result.then((result) => console.log(JSON.stringify(result)));`;
    await appWith({ "bundled.js": BOTH_SUITES + run });
    [browser, origin] = [await launchChromium(), await serve(APP)];
  });
  after(() => browser?.close());

  /** Alone in a folder, so that it can load nothing else. */
  async function runAlone(file) {
    const path = join(scratchFolder(), file);
    copyFileSync(join(APP, "out", file), path);
    return JSON.parse((await succeed(process.execPath, [path])).stdout);
  }

  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    it(`${name} bundles for the browser`, async () => {
      expect(await bundle("browser", `${name}.js`)).to.eql([]);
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
      const file = `${name}.${/webpack|esbuild/.test(name) ? "cjs" : "mjs"}`;
      expect(await bundle("node", file)).to.eql([]);
      expect(await runAlone(file)).to.eql({ kernel: "wasm", threaded: true, md5: true });
    });
  }

  it("esbuild bundles for the neutral platform", async () => {
    expect(await BUNDLERS.esbuild("neutral", "neutral.mjs")).to.eql([]);
    expect(await runAlone("neutral.mjs")).to.include({ kernel: "wasm", threaded: false });
  });
});
