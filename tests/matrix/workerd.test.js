import { expect } from "chai";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { times, until } from "../support/outcome.js";
import { APP, ALL_SUITES, appWith } from "./support/app.js";
import { deployLocally } from "./support/cloudflare.js";

const WORKER = `${ALL_SUITES.replace("export ", "")}
  let forms = 0;
  let iterations = 0;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const { run } = new Instance(...args).exports;
      const lanes = Math.min(++forms, 2); // Every form but the first has two or more.
      return { exports: { run: (count) => ((iterations += lanes * count), run(count)) } };
    },
  });
  const routes = {
    async work(hash) {
      bcrypt.status(); // The self-test is not counted.
      const before = iterations;
      await bcrypt.compare("a", hash);
      return iterations - before;
    },
    // Holds its place until another request has tried for it.
    async hold() {
      globalThis.isTried = false;
      const stop = new AbortController();
      const onProgress = () => globalThis.isTried && stop.abort("released");
      const policy = passwords.createPolicy({ cost: 25 });
      return policy.hash("a", { signal: stop.signal, onProgress }).catch((reason) => reason);
    },
    // Each hash gets a timer of its own, and workerd arms them one after another.
    async holdSeveral() {
      const held = [];
      for (let count = 0; count < 3; count++) {
        held.push(routes.hold());
        await passwords.createPolicy({ cost: 4 }).hash("a");
      }
      globalThis.isHolding = true;
      return Promise.all(held);
    },
    isHolding: () => globalThis.isHolding ?? false,
    release: () => (globalThis.isTried = true),
    report,
    compare: (hash) => bcrypt.compare("a", hash).catch(({ code }) => code),
    abandon: (hash) => (void bcrypt.compare("a", hash), "left"),
    abandonMany: (hash) => (routes.abandon(hash), routes.abandon(hash), routes.pending()),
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

// From 2025-06-01 a Worker may compile as it loads. MD5 needs Node's modules, by a flag or by the date.
const SETTINGS = [
  { date: "2023-01-01", kernel: "js", md5: false },
  { date: "2024-09-23", flags: ["nodejs_compat"], kernel: "js", md5: true },
  { date: "2025-06-01", kernel: "wasm", md5: false },
  { date: "2026-12-01", kernel: "wasm", md5: true },
];

for (const { date, flags, kernel, md5 } of SETTINGS) {
  describe(`workerd through Wrangler, at the compatibility date ${date}`, () => {
    let server;
    before(async () => {
      await appWith({ "worker.js": WORKER });
      server = await deployLocally(APP, "worker.js", { date, flags });
    });
    after(() => server?.stop());

    async function call(...body) {
      const response = await fetch(server.url, { method: "POST", body: JSON.stringify(body) });
      expect(response.status, server.output()).to.equal(200);
      return response.json();
    }

    it(`passes every suite on the ${kernel} kernel`, async () => {
      expect(await call("report")).to.eql({ kernel, threaded: false, md5 });
    });

    it("answers requests that share lanes, also after others left their hashes behind", async () => {
      await Promise.all(times(6, () => call("abandon", hashAt(11))));
      const hashes = times(12, (at) => (at % 3 ? hashAt(8 + (at % 4)) : HASH_OF_A));
      const answers = await Promise.all(hashes.map((hash) => call("compare", hash)));
      expect(answers).to.eql(hashes.map((hash) => hash === HASH_OF_A));
      expect(server.output()).not.to.match(/warning|error/i);
    });

    it("computes none of the hashes that other requests left behind", async () => {
      await Promise.all(times(3, () => call("abandon", hashAt(12))));
      // Only WebAssembly's iterations are counted.
      expect(await call("work", hashAt(10))).to.equal(kernel === "wasm" ? 2 ** 10 : 0);
      expect(await call("pending")).to.equal(0);
    });

    it("counts the hashes of live requests towards maxPending", async () => {
      await call("limit", 3);
      const held = Promise.all(times(3, () => call("hold")));
      await until(async () => (await call("pending")) === 3);
      const answers = await Promise.all(times(8, () => call("compare", HASH_OF_A)));
      await call("release");
      await call("limit", null);
      expect(answers).to.eql(times(8, () => "ERR_BCRYPT_MAX_PENDING"));
      expect(await held).to.eql(times(3, () => "released"));
    });

    it("counts all the hashes of a request that has several timers", async () => {
      const held = Promise.all([call("hold"), call("holdSeveral")]);
      await until(() => call("isHolding"));
      const counts = [];
      for (let sample = 0; sample < 6; sample++) counts.push(await call("pending"));
      await call("release");
      await held;
      expect(counts).to.eql(times(6, () => 4));
    });

    it("recovers when requests that ended have left it at maxPending", async () => {
      await call("limit", 2);
      expect(await call("abandonMany", hashAt(20))).to.equal(2);
      // The first call may be refused: it is what finds out that their timers are gone.
      await call("compare", HASH_OF_A);
      const second = await call("compare", HASH_OF_A);
      await call("limit", null);
      expect(second).to.equal(true);
      expect(await call("pending")).to.equal(0);
    });

    it("still yields when the clock stands still", async () => {
      expect(await call("frozen")).to.eql({ kernel, threaded: false });
    });
  });
}

describe('a Worker that sets kernel: "wasm"', () => {
  const ANSWER = `bcrypt.configure({ kernel: "wasm" });
    const { kernel, kernelFallback } = bcrypt.status();
    return Response.json([await bcrypt.compare("a", "${HASH_OF_A}"), kernel, kernelFallback]);`;
  const LOADS = {
    "an import": `import bcrypt from "bcrypt-shoal";
      bcrypt.configure({ kernel: "wasm" });
      export default { async fetch() { ${ANSWER} } };`,
    require: `const bcrypt = require("bcrypt-shoal");
      export default { async fetch() { ${ANSWER} } };`,
    "an import inside the request": `export default {
      async fetch() { const bcrypt = await import("bcrypt-shoal"); ${ANSWER} } };`,
  };
  const CASES = [
    ["an import", "2025-05-31", "js"],
    ["an import", "2025-06-01", "wasm"],
    ["require", "2025-06-01", "wasm"],
    ["an import inside the request", "2025-06-01", "js"],
  ];
  for (const [load, date, expected] of CASES) {
    it(`runs on the ${expected} kernel after ${load}, at the date ${date}`, async () => {
      await appWith({ "insists.js": LOADS[load] });
      const { url, stop } = await deployLocally(APP, "insists.js", { date });
      const response = await fetch(url)
        .then((answer) => answer.json())
        .finally(stop);
      const [isRight, kernel, fallback] = response;
      expect([isRight, kernel]).to.eql([true, expected]);
      expect(String(fallback)).to.match(kernel === "js" ? /^WebAssembly was refused/ : /^null$/);
    });
  }
});
