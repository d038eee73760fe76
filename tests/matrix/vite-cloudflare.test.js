// Vite under the `workerd` condition, as Cloudflare's templates set it, with both tarballs.
import { join } from "node:path";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { writeFiles } from "../support/packed.js";
import { succeed } from "../support/process.js";
import { swappedApp } from "./support/app.js";
import { ON_NEW_NODE, deployLocally, wranglerConfig } from "./support/cloudflare.js";
import { startProgram, textFrom } from "./support/server.js";
import { fromMatrix, nodeOf, tool } from "./support/tools.js";

const COMPATIBILITY = { date: "2025-06-01" };
const ANSWERS = [true, false, true, true, false, true, true];

const LOGINS = `import bcryptjs from "bcryptjs";
  import { createPolicy } from "bcryptjs/passwords";
  import addon from "bcrypt";
  export async function logIns() {
    const answers = [];
    for (const { compare, hash } of [bcryptjs, addon]) {
      answers.push(await compare("a", "${HASH_OF_A}"), await compare("b", "${HASH_OF_A}"));
      answers.push(await compare("new", await hash("new", 4)));
    }
    answers.push(await createPolicy({ cost: 4 }).verify("a", "${HASH_OF_A}"));
    return { answers, kernel: bcryptjs.status().kernel };
  }`;

async function project(name, files) {
  const cwd = join(await swappedApp(), name);
  writeFiles(cwd, { "logins.js": LOGINS, ...files });
  return cwd;
}

const node = (cwd, ...args) => succeed(nodeOf(24), args, { cwd, env: ON_NEW_NODE });

for (const vite of ["vite-6", "vite"]) {
  describe(`${vite} with the workerd condition`, () => {
    const resolve = {
      conditions: ["workerd", "worker", "browser"],
      externalConditions: ["workerd", "worker"],
    };
    const projectWith = (ssr) =>
      project(vite, {
        "vite.config.js": `export default ${JSON.stringify({ ssr: { resolve, ...ssr } })};`,
        "worker.js": `import { logIns } from "./logins.js";
          export default { fetch: async () => Response.json(await logIns()) };`,
        "dev.js": `import { createServer } from "${vite}";
          const options = { logLevel: "warn", server: { middlewareMode: true, ws: false } };
          const server = await createServer(options);
          const { logIns } = await server.ssrLoadModule("/logins.js");
          console.log(JSON.stringify(await logIns()));
          await server.close();`,
      });

    for (const ssr of [{}, { target: "webworker", noExternal: true }]) {
      it(`answers in the dev server, with ${JSON.stringify(ssr)}`, async () => {
        const { stdout } = await node(await projectWith(ssr), "dev.js");
        expect(JSON.parse(stdout)).to.eql({ answers: ANSWERS, kernel: "wasm" });
      });
    }

    it("builds a Worker that answers on WebAssembly", async () => {
      const cwd = await projectWith({ target: "webworker", noExternal: true });
      const program = fromMatrix("node_modules", vite, "bin/vite.js");
      expect((await node(cwd, program, "build", "--ssr", "worker.js")).stderr).to.equal("");
      const text = await textFrom(await deployLocally(cwd, "dist/worker.js", COMPATIBILITY));
      expect(JSON.parse(text)).to.eql({ answers: ANSWERS, kernel: "wasm" });
    });
  });
}

const REACT_ROUTER_APP = {
  "package.json": { type: "module", dependencies: { isbot: "*" } },
  "wrangler.json": wranglerConfig("worker.js", COMPATIBILITY),
  "worker.js": `import { createRequestHandler } from "react-router";
    const loadBuild = () => import("virtual:react-router/server-build");
    const handle = createRequestHandler(loadBuild, import.meta.env.MODE);
    export default { fetch: (request) => handle(request) };`,
  "app/entry.server.jsx": `import { renderToReadableStream } from "react-dom/server.edge";
    import { ServerRouter } from "react-router";
    export default async function render({ url }, status, headers, context) {
      const page = await renderToReadableStream(<ServerRouter context={context} url={url} />);
      return new Response(page, { status, headers });
    }`,
  "app/root.jsx": `import { Outlet } from "react-router";
    export default function Root() { return <html><body><Outlet /></body></html>; }`,
  "app/routes.js": `export default [{ index: true, file: "login.jsx" }];`,
  "app/login.jsx": `import { logIns } from "../logins.js";
    export const loader = () => logIns();
    export default function Login({ loaderData }) { return <p>{loaderData.answers.join()}</p>; }`,
};

/** The first runs the dev server's code in workerd. The second, which is older, runs it in Node. */
const TEMPLATES = {
  "vite-plugin": {
    "react-router.config.js": "export default { future: { v8_viteEnvironmentApi: true } };",
    "vite.config.js": `import { cloudflare } from "@cloudflare/vite-plugin";
      import { reactRouter } from "@react-router/dev/vite";
      const worker = cloudflare({ viteEnvironment: { name: "ssr" }, inspectorPort: false });
      export default { plugins: [worker, reactRouter()] };`,
  },
  "dev-proxy": {
    "vite.config.js": `import { reactRouter } from "@react-router/dev/vite";
      import { cloudflareDevProxy } from "@react-router/dev/vite/cloudflare";
      export default ({ isSsrBuild }) => ({
        plugins: [cloudflareDevProxy(), reactRouter()],
        ssr: {
          target: "webworker",
          noExternal: isSsrBuild || ["bcrypt", "bcryptjs"],
          resolve: { conditions: ["workerd", "browser"] },
        },
        build: isSsrBuild ? { rollupOptions: { input: "worker.js" } } : {},
      });`,
  },
};

for (const [template, files] of Object.entries(TEMPLATES)) {
  describe(`React Router on Cloudflare's ${template} template`, () => {
    const PAGE = `<p>${ANSWERS}</p>`;
    let cwd;
    before(async () => (cwd = await project(template, { ...REACT_ROUTER_APP, ...files })));

    it("logs in through the dev server", async () => {
      const args = [tool("react-router"), "dev", "--host", "127.0.0.1"];
      const options = { cwd, env: { ...ON_NEW_NODE, NO_COLOR: "1" }, ready: /http:\S+(?=\n)/ };
      const server = await startProgram(nodeOf(24), args, options);
      expect(await textFrom({ ...server, url: server.match[0] })).to.include(PAGE);
    });

    it("builds, and logs in on workerd", async () => {
      await node(cwd, tool("react-router"), "build");
      const server = await deployLocally(join(cwd, "build"), "server/index.js", COMPATIBILITY);
      expect(await textFrom(server)).to.include(PAGE);
    });
  });
}
