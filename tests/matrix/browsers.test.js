/* global bcrypt, dcodeIO, requirejs */
import { readFileSync } from "node:fs";
import { expect } from "chai";
import puppeteer from "puppeteer-core";
import { ADDON_SUITE, APP, PASSWORDS_SUITE, SUITE, appWith } from "./support/app.js";
import { html, launchChromium, open, serve } from "./support/browser.js";
import { fromMatrix, onPath } from "./support/tools.js";

const CDN = "/node_modules/bcrypt-shoal";
const SCRIPTS = ["umd/index.js", "umd/index.min.js", "dist/bcrypt.js", "dist/bcrypt.min.js"];
const tag = (path) => `<script src="${CDN}/${path}"></script>`;
const ON_WASM = { kernel: "wasm", threaded: false };

const conformGlobal = async (suite) => (await import(`/${suite}`)).conform(bcrypt);

/** The tests of one browser. `define` gets a function that opens a page with the given body. */
function describeBrowser(name, launch, define) {
  describe(name, () => {
    let browser, origin;
    let pages = 0;
    before(async () => ([browser, origin] = [await launch(), await serve(APP)]));
    after(() => browser?.close());

    async function visit(body, files) {
      await appWith({ [`${++pages}.html`]: html(body), ...files });
      return open(browser, `${origin}/${pages}.html`);
    }

    for (const path of SCRIPTS) {
      it(`passes with a script tag for ${path}`, async () => {
        const { page, complaints } = await visit(tag(path));
        expect(await page.evaluate(conformGlobal, SUITE)).to.eql(ON_WASM);
        expect(await page.evaluate(() => dcodeIO.bcrypt === bcrypt)).to.equal(true);
        expect(complaints).to.eql([]);
      });
    }
    define?.(visit);
  });
}

describeBrowser("Chromium", launchChromium, (visit) => {
  async function expectReport(body, files, expected = ON_WASM) {
    const { page, complaints } = await visit(body, files);
    expect(await page.evaluate(() => globalThis.report)).to.eql(expected);
    expect(complaints).to.eql([]);
  }
  const module = (source) =>
    `<script type="module">import { conform } from "/${SUITE}";${source}</script>`;

  it("passes as a module", () =>
    expectReport(module(`import bcrypt from "${CDN}/index.js"; window.report = conform(bcrypt);`)));

  it("passes under RequireJS, and sets no global there", async () => {
    const loader = readFileSync(fromMatrix("node_modules/requirejs/require.js"), "utf8");
    const { page } = await visit('<script src="/require.js"></script>', { "require.js": loader });
    const load = async ([path, suite]) => {
      const loaded = await new Promise((resolve, reject) => requirejs([path], resolve, reject));
      return [await (await import(`/${suite}`)).conform(loaded), typeof bcrypt];
    };
    expect(await page.evaluate(load, [`${CDN}/umd/index.js`, SUITE])).to.eql([
      ON_WASM,
      "undefined",
    ]);
  });

  const WORKERS = {
    classic: `importScripts("${CDN}/umd/index.min.js");`,
    module: `import bcrypt from "${CDN}/index.js";`,
  };
  for (const [type, load] of Object.entries(WORKERS)) {
    it(`passes in a ${type} Web Worker`, () => {
      const worker = `${load} import("/${SUITE}").then(({ conform }) => conform(bcrypt)).then(postMessage, (error) => postMessage(error.message));`;
      const start = `window.report = new Promise((resolve) => {
        new Worker("/${type}.js", { type: "${type}" }).onmessage = ({ data }) => resolve(data);
      });`;
      return expectReport(`<script>${start}</script>`, { [`${type}.js`]: worker });
    });
  }

  it("passes with the addon's API, as a module from a CDN", () => {
    const source = `import addon from "${CDN}/dist/portable/node-bcrypt.mjs";
      import { conformAddon } from "/${ADDON_SUITE}";
      window.report = conformAddon(addon);`;
    return expectReport(module(source), {}, "wasm");
  });

  it("passes the passwords suite, with no MD5", () => {
    const source = `import * as passwords from "${CDN}/dist/portable/passwords.mjs";
      import * as raw from "${CDN}/dist/portable/raw.mjs";
      import * as legacy from "${CDN}/dist/portable/legacy.mjs";
      import { conformPasswords } from "/${PASSWORDS_SUITE}";
      window.report = conformPasswords(passwords, raw, legacy);`;
    return expectReport(module(source), {}, false);
  });

  for (const [kernel, violations] of Object.entries({ auto: 1, js: 0 })) {
    it(`takes the JavaScript kernel under a strict CSP, with ${violations} violations for "${kernel}"`, async () => {
      // From a file of the page's own: code that the test evaluates is exempt from the policy.
      const source = `import { conform } from "/${SUITE}";
        let violations = 0;
        document.addEventListener("securitypolicyviolation", () => violations++);
        bcrypt.configure({ kernel: "${kernel}" });
        window.report = conform(bcrypt).then((report) => ({ ...report, violations }));`;
      const { page } = await visit(
        `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'self'; img-src data:">
        ${tag("umd/index.min.js")}<script type="module" src="/csp-${kernel}.js"></script>`,
        { [`csp-${kernel}.js`]: source },
      );
      expect(await page.evaluate(() => globalThis.report)).to.eql({
        kernel: "js",
        threaded: false,
        violations,
      });
    });
  }

  it("does a bounded amount of a cost-14 hash in each task, and uses no clamped timer", async () => {
    // Counts the kernel's iterations between two messages, each of which is a task of its own.
    const spy = `const counts = { timers: 0, inTasks: [0] };
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function (...args) {
        const { exports } = new Instance(...args);
        function run(iterations) {
          counts.inTasks[0] += iterations;
          exports.run(iterations);
        }
        return { exports: { run } };
      };
      window.MessageChannel = class extends MessageChannel {
        constructor() {
          super();
          this.port1.addEventListener("message", () => counts.inTasks.unshift(0));
        }
      };
      const timer = setTimeout;
      window.setTimeout = (...args) => (counts.timers++, timer(...args));`;
    const source = `bcrypt.status(); // The self-test is not counted.
      counts.inTasks = [0];
      window.report = bcrypt.hash("a", 14).then(() => counts);`;
    const { page } = await visit(
      `<script>${spy}</script>${tag("umd/index.min.js")}<script>${source}</script>`,
    );
    const { timers, inTasks } = await page.evaluate(() => globalThis.report);
    const total = inTasks.reduce((sum, iterations) => sum + iterations);
    expect({ timers, total }).to.eql({ timers: 0, total: 2 ** 14 });
    // A slice has at most 100 iterations, unless it makes up for a late message.
    const sorted = inTasks.toSorted((a, b) => a - b);
    expect(sorted[sorted.length >> 1]).to.be.within(1, 100);
    expect(sorted.at(-1)).to.be.at.most(2000);
  });
});

// Playwright drives only its own build of Firefox.
describeBrowser("Firefox", () =>
  puppeteer.launch({ browser: "firefox", executablePath: onPath("firefox-esr") }),
);
