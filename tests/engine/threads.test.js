// Real threads of the packed package, each test in a process of its own.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { times } from "../support/outcome.js";
import { inApplication, installed } from "../support/packed.js";
import { scratchFolder, succeed, warmUp } from "../support/process.js";

const ALL_TRUE = times(16, () => true);

/** Self-contained, so that its text can run anywhere. */
async function burst(require, hash, warmUp) {
  const bcrypt = require("bcrypt-shoal");
  await warmUp(bcrypt);
  const answers = await Promise.all(Array.from({ length: 16 }, () => bcrypt.compare("a", hash)));
  return { answers, ...bcrypt.status() };
}
const BURST = `(${burst})(require, "${HASH_OF_A}", ${warmUp})`;

async function burstWith({ env, ...options }) {
  const result = await inApplication(burst, {
    data: HASH_OF_A,
    env: { BCRYPT_THREADS: "2", ...env },
    ...options,
  });
  expect(result.answers).to.eql(ALL_TRUE);
  return result;
}

const node = async (args, env) => succeed(process.execPath, args, { cwd: await installed(), env });

function scriptFile(folder, source) {
  const path = join(folder, "script.cjs");
  writeFileSync(path, source);
  return path;
}

describe("threads", () => {
  it("start by default, up to the cores", async () => {
    const { threads, maxThreads, threadFallback } = await burstWith({
      env: { BCRYPT_THREADS: "" },
    });
    expect(threads).to.be.within(1, maxThreads);
    expect(maxThreads).to.be.within(1, 8);
    expect(threadFallback).to.equal(null);
  });

  it("follow BCRYPT_THREADS, and warn of a bad value", async () => {
    const none = await burstWith({ env: { BCRYPT_THREADS: "0" } });
    expect(none).to.include({ threads: 0, threadFallback: null });
    expect(await burstWith({ env: { BCRYPT_THREADS: "3" } })).to.include({ maxThreads: 3 });
    const { stderr } = await node(["-e", BURST], { BCRYPT_THREADS: "many" });
    expect(stderr.match(/BCRYPT_THREADS is ignored/g)).to.have.length(1);
  });

  it("run the JavaScript kernel under --jitless", async () => {
    const expected = { kernel: "js", threadKernels: ["js", "js"], lanes: 2 };
    expect(await burstWith({ flags: ["--jitless"] })).to.deep.include(expected);
  });

  it("say which kernels they really use, and count their lanes", async () => {
    const [mixed, switched] = await inApplication(async (require, _, warmUp) => {
      const threads = require("node:worker_threads");
      const preambles = ["delete globalThis.WebAssembly;", ""];
      threads.Worker = new Proxy(threads.Worker, {
        construct: (Worker, [code, options]) => new Worker(preambles.shift() + code, options),
      });
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 2 });
      await warmUp(bcrypt);
      const jobs = Array.from({ length: 20 }, () => bcrypt.hash("a", 4));
      await undefined;
      const mixed = bcrypt.status();
      bcrypt.configure({ kernel: "js" });
      await Promise.all(jobs);
      await Promise.all(jobs.map(() => bcrypt.hash("a", 4)));
      return [mixed, bcrypt.status()];
    });
    expect(mixed).to.deep.include({
      kernel: "js",
      kernelFallback: "in a thread, this runtime has no WebAssembly",
      threadKernels: ["js", "wasm"],
      lanes: 5,
      running: 5,
      queued: 15,
    });
    expect(switched).to.deep.include({ kernelFallback: null, threadKernels: ["js", "js"] });
    expect(switched.kernelForms[0]).to.equal("1 lane");
  });

  for (const [name, preamble, expected] of [
    ["with", "", { kernel: "wasm", kernelFallback: null }],
    ["without", "delete globalThis.WebAssembly;", { kernel: "js", kernelFallback: null }],
  ]) {
    it(`${name} WebAssembly, do not delay what status says of a new kernel`, async () => {
      const body = async (require, { preamble, kernel }, warmUp) => {
        const threads = require("node:worker_threads");
        threads.Worker = new Proxy(threads.Worker, {
          construct: (Worker, [code, options]) => new Worker(preamble + code, options),
        });
        const bcrypt = require("bcrypt-shoal");
        bcrypt.configure({ threads: 2, kernel: kernel === "js" ? "auto" : "js" });
        await warmUp(bcrypt);
        bcrypt.configure({ kernel });
        return bcrypt.status();
      };
      const data = { preamble, kernel: expected.kernel };
      expect(await inApplication(body, { data })).to.include(expected);
    });
  }

  it("take over jobs that wait on another thread", async () => {
    const seen = await inApplication(async (require, _, warmUp) => {
      const bcrypt = require("bcrypt-shoal");
      const { createPolicy } = require("bcrypt-shoal/passwords");
      const workers = [];
      process.on("worker", (worker) => workers.push(worker));
      bcrypt.configure({ threads: 2 });
      await warmUp(bcrypt);

      // Sixteen jobs that would take hours fill both threads. All of one thread's are then aborted.
      const sent = workers.map((worker) => {
        const [ids, post] = [[], worker.postMessage.bind(worker)];
        worker.postMessage = (request, transfer) => {
          if (request.type === "add") ids.push(...request.jobs.map(({ id }) => id));
          post(request, transfer);
        };
        return ids;
      });
      const policy = createPolicy({ cost: 28 });
      const stops = Array.from({ length: 16 }, () => new AbortController());
      const jobs = Promise.allSettled(stops.map(({ signal }) => policy.hash("a", { signal })));
      const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
      while (sent.flat().length < 16) await pause();
      const first = Math.min(...sent.flat());
      for (const id of sent[1].splice(0)) stops[id - first].abort();
      while (bcrypt.status().queued > 0) await pause();
      const seen = { running: bcrypt.status().running, moved: sent[1], waited: sent[0].slice(4) };
      for (const stop of stops) stop.abort();
      await jobs;
      return seen;
    });
    expect(seen.running).to.equal(8);
    expect(seen.moved).to.have.length(4).and.to.eql(seen.waited);
  });

  it("do not run the user's preloads again", async () => {
    const preload = scriptFile(scratchFolder(), `require("node:fs").writeSync(2, "preloaded ");`);
    const ways = [
      [["--require", preload], {}],
      [[], { NODE_OPTIONS: `--require ${preload}` }],
    ];
    for (const [flags, env] of ways) {
      const source = `${BURST}.then(({ threads }) => console.log(threads > 0))`;
      const result = await node([...flags, "-e", source], env);
      expect(result).to.include({ stdout: "true\n", stderr: "preloaded " });
    }
  });

  it("work under --input-type=module, in one pool with require", async () => {
    const source = `import { createRequire } from "node:module";
      import { status } from "bcrypt-shoal";
      const require = createRequire(process.cwd() + "/");
      const { answers, threads } = await ${BURST};
      console.log(answers.every(Boolean), threads > 0, status().threads === threads);`;
    const { stdout } = await node(["--input-type=module", "-e", source]);
    expect(stdout).to.equal("true true true\n");
  });

  const HOSTS = {
    cluster: `const cluster = require("node:cluster");
      if (cluster.isPrimary) cluster.fork().on("message", (text) => (console.log(text), cluster.disconnect()));
      else ${BURST}.then((result) => process.send(JSON.stringify(result)));`,
    "a user's own worker": `const { Worker, parentPort } = require("node:worker_threads");
      if (!parentPort) new Worker(__filename).on("message", console.log);
      else ${BURST}.then((result) => parentPort.postMessage(JSON.stringify(result)));`,
  };
  for (const [name, source] of Object.entries(HOSTS)) {
    it(`work inside ${name}`, async () => {
      const result = JSON.parse((await node([scriptFile(await installed(), source)])).stdout);
      expect(result.answers).to.eql(ALL_TRUE);
      expect(result.threads).to.be.above(0);
    });
  }

  it("keep the process alive for a hash, and no longer", async () => {
    const atExit = await inApplication(async (require, _, warmUp) => {
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 1 });
      await warmUp(bcrypt);
      let hash;
      bcrypt.hash("a", 12, (_, result) => (hash = result));
      await new Promise((resolve) => process.once("beforeExit", resolve));
      return { length: hash?.length, threads: bcrypt.status().threads };
    });
    // The thread is still there, so the process did not wait for it to end.
    expect(atExit).to.eql({ length: 60, threads: 1 });
  });

  it("end when idle, but for one, and come back on demand", async () => {
    // A thread's timers fire only when the test says how much time has passed.
    const threadClock = `const timers = new Set();
      globalThis.setTimeout = (fire, ms) => [...timers.add({ fire, ms })].pop();
      globalThis.clearTimeout = (timer) => timers.delete(timer);
      new BroadcastChannel("clock").onmessage = ({ data: passedMs }) => {
        for (const { fire, ms } of timers) if (ms === passedMs) fire();
      };`;
    const body = async (require, threadClock, warmUp) => {
      const threads = require("node:worker_threads");
      threads.Worker = new Proxy(threads.Worker, {
        construct: (Worker, [code, options]) => new Worker(threadClock + code, options),
      });
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 3 });
      const counts = [(await warmUp(bcrypt)).threads];
      const clock = new BroadcastChannel("clock");
      for (let turns = 0; turns < 100 || bcrypt.status().threads > 1; turns++) {
        clock.postMessage(10_000);
        await new Promise((resolve) => setTimeout(resolve, 1));
      }
      clock.close();
      counts.push(bcrypt.status().threads, (await warmUp(bcrypt)).threads);
      const { threadFallback, threadDeaths } = bcrypt.status();
      return [counts, threadFallback, threadDeaths];
    };
    expect(await inApplication(body, { data: threadClock })).to.eql([[3, 1, 3], null, 0]);
  });

  it("are at most two by default in a worker of cluster or pm2, and not in any other child", async () => {
    const source = `require("node:os").availableParallelism = () => 16;
      const { maxThreads } = require("bcrypt-shoal").status();
      const ended = (child) => new Promise((done) => child.on("exit", done));
      console.log(maxThreads);
      if (process.send) {
        process.disconnect();
      } else {
        const { fork } = require("node:child_process");
        ended(fork(__filename))
          .then(() => ended(require("node:cluster").fork()))
          .then(() => ended(fork(__filename, { env: { pm_id: "0" } })))
          .then(() => ended(require("node:cluster").fork({ BCRYPT_THREADS: "5" })));
      }`;
    const { stdout } = await node([scriptFile(await installed(), source)], { FORCE_COLOR: "0" });
    const [alone, ...children] = stdout.trim().split("\n").map(Number);
    const capped = Math.min(alone, 2);
    expect(children).to.eql([alone, capped, capped, 5]);
  });
});
