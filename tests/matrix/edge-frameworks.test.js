// Frameworks that bundle for Cloudflare or Vercel's edge, each with no setting about us.
import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "chai";
import { EdgeRuntime } from "edge-runtime";
import * as esbuild from "esbuild";
import { HASH_OF_A } from "../support/known.js";
import { times } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { succeed } from "../support/process.js";
import { APP, SUITE, appWith } from "./support/app.js";
import { ON_NEW_NODE, deployLocally, wranglerConfig } from "./support/cloudflare.js";
import { fromMatrix, tool } from "./support/tools.js";

const LOGIN = `Promise.all(["a", "b"].map((password) => bcrypt.compare(password, "${HASH_OF_A}")))`;

const flags = ["nodejs_compat"];

/** The only modules of Node's that Vercel's edge has. */
const VERCEL_MODULES = ["assert", "async_hooks", "buffer", "events", "util"].map(
  (name) => `node:${name}`,
);

async function expectAllToAnswer(request, log = () => "") {
  async function get(path) {
    const response = await request(path);
    expect(response.status, log()).to.equal(200);
    return JSON.parse(await response.text());
  }
  const inTurn = [await get("/login"), await get("/login"), await get("/login")];
  const atOnce = await Promise.all(times(6, () => get("/login")));
  expect([...inTurn, ...atOnce]).to.eql(times(9, () => [true, false]));
  expect(await get("/suite")).to.include({ threaded: false });
}

async function expectToAnswerOnCloudflare(cwd, main, date) {
  const { url, output, stop } = await deployLocally(cwd, main, { date, flags });
  await expectAllToAnswer((path) => fetch(url + path), output).finally(stop);
}

describe("Next.js on Cloudflare, through OpenNext", () => {
  const cwd = join(APP, "opennext");
  const route = (answer) => `import bcrypt from "bcrypt-shoal";
    import { conform } from "../../../${SUITE}";
    export const dynamic = "force-dynamic";
    export const GET = async () => Response.json(await ${answer});`;

  before(async function () {
    this.timeout(600_000);
    await appWith();
    rmSync(cwd, { recursive: true, force: true });
    // OpenNext traces files from the application's own node_modules, so links will not do.
    await succeed("cp", ["-a", fromMatrix("opennext"), cwd]);
    cpSync(join(APP, "node_modules/bcrypt-shoal"), join(cwd, "node_modules/bcrypt-shoal"), {
      recursive: true,
    });
    writeFiles(cwd, {
      "next.config.mjs": "export default {};",
      "open-next.config.ts": `import { defineCloudflareConfig } from "@opennextjs/cloudflare";
        export default defineCloudflareConfig();`,
      "wrangler.json": wranglerConfig(".open-next/worker.js", { date: "2025-06-01", flags }),
      "app/login/route.js": route(LOGIN),
      "app/suite/route.js": route("conform(bcrypt)"),
    });
    await succeed(tool("opennextjs-cloudflare"), ["build"], { cwd, env: ON_NEW_NODE });
  });

  // At the first date Wrangler puts in a Worker that does nothing. At the second, Worker throws.
  for (const date of ["2025-06-01", "2026-12-01"]) {
    it(`answers every login, at the compatibility date ${date}`, async () => {
      await expectToAnswerOnCloudflare(cwd, ".open-next/worker.js", date);
    });
  }
});

describe("Nitro", () => {
  const cwd = join(APP, "nitro");
  const route = (answer) => `import bcrypt from "bcrypt-shoal";
    import { conform } from "../../${SUITE}";
    export default defineEventHandler(() => ${answer});`;

  async function build(preset) {
    await appWith({
      "nitro/package.json": { private: true, type: "module" },
      "nitro/nitro.config.mjs": 'export default { compatibilityDate: "2025-06-01" };',
      "nitro/routes/login.js": route(LOGIN),
      "nitro/routes/suite.js": route("conform(bcrypt)"),
    });
    await succeed(tool("nitro"), ["build", "--preset", preset], { cwd, env: ON_NEW_NODE });
  }

  const CLOUDFLARE = {
    cloudflare_module: ".output/server/index.mjs",
    cloudflare_pages: "dist/_worker.js/index.js",
  };
  for (const [preset, main] of Object.entries(CLOUDFLARE)) {
    it(`builds and answers with the ${preset} preset`, async () => {
      await build(preset);
      await expectToAnswerOnCloudflare(cwd, main, "2025-06-01");
    });
  }

  it("builds with the vercel_edge preset, and answers in Vercel's edge runtime", async () => {
    await build("vercel_edge");
    writeFiles(cwd, {
      "edge.js": `import handle from "./.vercel/output/functions/__fallback.func/index.mjs";
        addEventListener("fetch", (event) => event.respondWith(handle(event.request, event)));`,
    });
    const entryPoints = [join(cwd, "edge.js")];
    const { outputFiles } = await esbuild.build({
      entryPoints,
      bundle: true,
      write: false,
      external: VERCEL_MODULES,
    });
    const runtime = new EdgeRuntime({
      initialCode: outputFiles[0].text,
      extend: (context) => Object.assign(context, { require: createRequire(import.meta.url) }),
    });
    await expectAllToAnswer((path) => runtime.dispatchFetch(`http://127.0.0.1${path}`));
  });
});
