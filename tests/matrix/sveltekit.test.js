// SvelteKit loads a route inside a request, where Cloudflare compiles no WebAssembly.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { readPage } from "../support/docs.js";
import { HASH_OF_A } from "../support/known.js";
import { packageFolder, writeFiles } from "../support/packed.js";
import { succeed } from "../support/process.js";
import { ON_NEW_NODE, deployLocally, wranglerConfig } from "./support/cloudflare.js";
import { textFrom } from "./support/server.js";
import { buildTool, fromMatrix } from "./support/tools.js";

const COMPATIBILITY = { date: "2025-06-01", flags: ["nodejs_als"] };
const WORKER = ".svelte-kit/cloudflare/_worker.js";

async function answerWith(files) {
  const cwd = fromMatrix("build-tools/.work/sveltekit");
  rmSync(cwd, { recursive: true, force: true });
  cpSync(await packageFolder(), join(cwd, "node_modules/bcryptjs"), { recursive: true });
  const assets = { binding: "ASSETS", directory: ".svelte-kit/cloudflare" };
  writeFiles(cwd, {
    "package.json": { type: "module", dependencies: { bcryptjs: "*" } },
    "wrangler.json": { ...wranglerConfig(WORKER, COMPATIBILITY), assets },
    "vite.config.js": `import adapter from "@sveltejs/adapter-cloudflare";
      import { sveltekit } from "@sveltejs/kit/vite";
      export default { plugins: [sveltekit({ adapter: adapter() })] };`,
    "src/app.html": "%sveltekit.head%<div>%sveltekit.body%</div>",
    "src/routes/+server.js": `import bcrypt from "bcryptjs";
      export const GET = async () =>
        Response.json([await bcrypt.compare("a", "${HASH_OF_A}"), bcrypt.status().kernel]);`,
    ...files,
  });
  await succeed(buildTool("vite"), ["build"], { cwd, env: ON_NEW_NODE });
  const server = await deployLocally(cwd, WORKER, COMPATIBILITY);
  return JSON.parse(await textFrom(server));
}

describe("SvelteKit on Cloudflare", () => {
  it("answers on the JavaScript kernel", async () => {
    expect(await answerWith({})).to.eql([true, "js"]);
  });

  it("answers on WebAssembly with the manual's one line", async () => {
    const [, line, file] = /SvelteKit.*`(import .+?)` .*`(src\/.+?)`/.exec(
      readPage("docs/runtimes.md"),
    );
    expect(await answerWith({ [file]: line })).to.eql([true, "wasm"]);
  });
});
