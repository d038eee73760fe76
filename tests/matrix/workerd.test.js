import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { times } from "../support/outcome.js";
import { APP, BOTH_SUITES, appWith } from "./support/app.js";
import { startProgram } from "./support/server.js";
import { tool } from "./support/tools.js";

const WORKER = `${BOTH_SUITES.replace("export ", "")}
  const routes = {
    report,
    compare: (hash) => bcrypt.compare("a", hash).catch(({ code }) => code),
    abandon: (hash) => (void bcrypt.compare("a", hash), "left"),
    limit: (maxPending) => (bcrypt.configure({ maxPending: maxPending ?? Infinity }), "set"),
    pending: () => bcrypt.status().running + bcrypt.status().queued,
    // As on a deployed Worker, during computation.
    frozen() {
      Date.now = performance.now = () => 0;
      return conform(bcrypt);
    },
  };
  export default {
    async fetch(request) {
      const [route, argument] = await request.json();
      return Response.json(await routes[route](argument));
    },
  };`;

const configFor = (date) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [(name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "kernel.wasm", wasm = embed "kernel.wasm")],
      compatibilityDate = "${date}",
    ))],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

// Newer dates turn on Node's modules, and with them MD5.
const SETTINGS = [
  { date: "2023-01-01", md5: false },
  { date: "2026-12-01", md5: true },
];

for (const { date, md5 } of SETTINGS) {
  describe(`workerd, at the compatibility date ${date}`, () => {
    let server;
    before(async () => {
      await appWith({ "worker.js": WORKER, "workerd/config.capnp": configFor(date) });
      // Wrangler's conditions, and its treatment of a .wasm import.
      await esbuild.build({
        entryPoints: [join(APP, "worker.js")],
        outdir: join(APP, "workerd"),
        bundle: true,
        format: "esm",
        conditions: ["workerd", "worker", "browser"],
        loader: { ".wasm": "copy" },
        assetNames: "[name]",
      });
      const args = ["serve", "workerd/config.capnp", "--control-fd=1"];
      server = await startProgram(tool("workerd"), args, { cwd: APP, ready: /"port":(\d+)/ });
    });
    after(() => server?.stop());

    async function call(...body) {
      const url = `http://127.0.0.1:${server.match[1]}`;
      const response = await fetch(url, { method: "POST", body: JSON.stringify(body) });
      expect(response.status, server.output()).to.equal(200);
      return response.json();
    }

    it("passes both suites on WebAssembly", async () => {
      expect(await call("report")).to.eql({ kernel: "wasm", threaded: false, md5 });
    });

    it("answers requests that share lanes, also after others left their hashes behind", async () => {
      await Promise.all(times(6, () => call("abandon", hashAt(11))));
      const hashes = times(12, (at) => (at % 3 ? hashAt(8 + (at % 4)) : HASH_OF_A));
      const answers = await Promise.all(hashes.map((hash) => call("compare", hash)));
      expect(answers).to.eql(hashes.map((hash) => hash === HASH_OF_A));
      expect(server.output()).not.to.match(/warning|error/i);
    });

    it("recovers when requests that ended have left it at maxPending", async () => {
      await call("limit", 2);
      await Promise.all(times(2, () => call("abandon", hashAt(11))));
      const answers = [];
      while (answers.length < 40 && !answers.includes(true))
        answers.push(await call("compare", HASH_OF_A));
      await call("limit", null);
      expect([answers[0], answers.at(-1)]).to.eql(["ERR_BCRYPT_MAX_PENDING", true]);
      expect(await call("pending")).to.equal(0);
    });

    it("still yields when the clock stands still", async () => {
      expect(await call("frozen")).to.eql({ kernel: "wasm", threaded: false });
    });
  });
}
