import { join } from "node:path";
import { expect } from "chai";
import { ALL_SUITES, APP, appWith } from "./support/app.js";
import { html, launchChromium, open, serve } from "./support/browser.js";
import { BUNDLERS, nodeFileOf, runAlone } from "./support/bundlers.js";

const entry = join(APP, "bundled.js");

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
      expect(await bundle(entry, "browser", `${name}.js`)).to.eql([]);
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

  it("esbuild bundles for the neutral platform", async () => {
    expect(await BUNDLERS.esbuild(entry, "neutral", "neutral.mjs")).to.eql([]);
    expect(await runAlone(join(APP, "out/neutral.mjs"))).to.include({
      kernel: "wasm",
      threaded: false,
    });
  });
});
