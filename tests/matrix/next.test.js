import { join } from "node:path";
import { expect } from "chai";
import { succeed } from "../support/process.js";
import { ADDON_SUITE, APP, SUITE, appWith } from "./support/app.js";
import { startProgram } from "./support/server.js";
import { OFFLINE, fromMatrix, tool } from "./support/tools.js";

const handler = (name, up) => `import bcrypt from "bcrypt-shoal";
  import addon from "bcrypt-shoal/node-bcrypt";
  import { conformAddon } from "${up}/${ADDON_SUITE}";
  import { conform } from "${up}/${SUITE}";
  export const ${name} = async () => {
    await conformAddon(addon);
    return Response.json(await conform(bcrypt));
  };`;

// Only this test's layout needs the setting: Next.js lies above the application.
const root = JSON.stringify(fromMatrix());
const FILES = {
  "next/package.json": { private: true },
  "next/next.config.mjs": `export default { outputFileTracingRoot: ${root} };`,
  "next/app/server/route.js": handler("GET", "../../.."),
  "next/middleware.js": `${handler("middleware", "..")} export const config = { matcher: "/edge" };`,
};

for (const bundler of ["turbopack", "webpack"]) {
  describe(`Next.js, built by ${bundler}`, () => {
    const options = { cwd: join(APP, "next"), env: OFFLINE };
    let build, server;
    before(async function () {
      this.timeout(600_000);
      await appWith(FILES);
      build = await succeed(tool("next"), ["build", `--${bundler}`], options);
      const ready = /(http:\/\/127.0.0.1:\d+)[^]*Ready/;
      server = await startProgram(tool("next"), ["start", "-H", "127.0.0.1", "-p", "0"], {
        ready,
        ...options,
      });
    });
    after(() => server?.stop());

    const get = async (path) => (await fetch(server.match[1] + path)).json();

    it("has no warning about us", () => {
      expect(build.stdout + build.stderr).not.to.match(/bcrypt|with warnings|not supported/i);
    });

    it("passes in a server route, on threads", async () => {
      expect(await get("/server")).to.eql({ kernel: "wasm", threaded: true });
    });

    it("passes in edge middleware", async () => {
      expect(await get("/edge")).to.eql({ kernel: "wasm", threaded: false });
    });
  });
}
