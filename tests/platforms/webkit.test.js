// Safari's engine, in WebKitGTK's own small browser.
import { expect } from "chai";
import { ADDON_SUITE, APP, PASSWORDS_SUITE, SUITE, appWith } from "../matrix/support/app.js";
import { html, serve } from "../matrix/support/browser.js";
import { startProgram } from "../matrix/support/server.js";
import { scratchFolder } from "../support/process.js";

const BROWSER = "/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser";
const CDN = "/node_modules/bcrypt-shoal";

const PAGE = html(`<script src="${CDN}/umd/index.min.js"></script>
  <script type="module">
    import imported from "${CDN}/index.js";
    import addon from "${CDN}/dist/portable/node-bcrypt.mjs";
    import * as passwords from "${CDN}/dist/portable/passwords.mjs";
    import * as raw from "${CDN}/dist/portable/raw.mjs";
    import * as legacy from "${CDN}/dist/portable/legacy.mjs";
    import { conform } from "/${SUITE}";
    import { conformAddon } from "/${ADDON_SUITE}";
    import { conformPasswords } from "/${PASSWORDS_SUITE}";
    const all = async () => ({
      scriptTag: (await conform(bcrypt)).kernel,
      module: (await conform(imported)).kernel,
      addon: await conformAddon(addon),
      md5: await conformPasswords(passwords, raw, legacy),
    });
    console.log("Report: " + JSON.stringify(await all().catch(String)));
  </script>`);

const MODES = {
  "with its JIT": { kernel: "wasm", env: {} },
  "with no JIT and no WebAssembly, as in Lockdown Mode": {
    kernel: "js",
    env: { JSC_useJIT: "0", JSC_useWasm: "0" },
  },
};

describe("WebKit", function () {
  this.timeout(600_000);
  let screen;
  before(async () => {
    await appWith({ "webkit.html": PAGE });
    screen = await startProgram("Xvfb", ["-displayfd", "1"], { ready: /^\d+(?=\n)/m });
  });
  after(() => screen?.stop());

  for (const [name, { kernel, env }] of Object.entries(MODES)) {
    it(`passes every suite ${name}`, async () => {
      const args = [
        "--enable-write-console-messages-to-stdout=true",
        `${await serve(APP)}/webkit.html`,
      ];
      const { match, stop } = await startProgram(BROWSER, args, {
        env: { ...env, DISPLAY: `:${screen.match[0]}`, HOME: scratchFolder() },
        ready: /Report: (.*)\n/,
      });
      await stop();
      expect(JSON.parse(match[1])).to.eql({
        scriptTag: kernel,
        module: kernel,
        addon: kernel,
        md5: false,
      });
    });
  }
});
