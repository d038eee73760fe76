// Real threads, each test in a process of its own.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { HASH_OF_A, saltAt } from "../support/known.js";
import { times } from "../support/outcome.js";
import { ROOT, fromRoot } from "../support/paths.js";
import { inFreshProcess, scratchFolder, succeed } from "../support/process.js";

const ALL_TRUE = times(16, () => true);

/** Self-contained, so that its text can run anywhere. */
async function burst(require, { hash, path }) {
  const bcrypt = require(path);
  const answers = await Promise.all(Array.from({ length: 16 }, () => bcrypt.compare("a", hash)));
  return { answers, ...bcrypt.status() };
}
const data = { hash: HASH_OF_A, path: fromRoot("dist/node/index.cjs") };
const BURST = `(${burst})(require, ${JSON.stringify(data)})`;

async function burstWith({ env, ...options }) {
  const result = await inFreshProcess(burst, {
    data,
    env: { BCRYPT_THREADS: "2", ...env },
    ...options,
  });
  expect(result.answers).to.eql(ALL_TRUE);
  return result;
}

function scriptFile(source) {
  const path = join(scratchFolder(), "script.cjs");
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
    expect(await burstWith({ env: { BCRYPT_THREADS: "0" } })).to.include({ threads: 0 });
    expect(await burstWith({ env: { BCRYPT_THREADS: "3" } })).to.include({ maxThreads: 3 });
    const { stderr } = await succeed(process.execPath, ["-e", BURST], {
      env: { BCRYPT_THREADS: "many" },
    });
    expect(stderr).to.include("BCRYPT_THREADS is ignored");
  });

  it("give each caller one right answer while they are killed at random", async () => {
    const expected = times(40, (user) => bcryptjs.hashSync(`user ${user}`, saltAt(6 + (user % 3))));
    const { answers, kills } = await inFreshProcess(
      async (require, hashes) => {
        const bcrypt = require("bcrypt-shoal");
        bcrypt.configure({ threads: 3 });
        let [kills, seed] = [0, 1999];
        process.on("worker", (worker) => {
          seed = (seed * 48271) % 2147483647;
          setTimeout(() => (kills++, worker.terminate()), 20 + (seed % 400)).unref();
        });
        const answers = Array.from({ length: 15 * hashes.length }, () => []);
        answers.forEach((list, call) => {
          const user = call % hashes.length;
          bcrypt.hash(`user ${user}`, hashes[user], (error, hash) => list.push(error ?? hash));
        });
        await new Promise((resolve) => process.once("beforeExit", resolve));
        return { answers, kills };
      },
      { data: expected },
    );
    expect(kills).to.be.above(2);
    expect(answers).to.eql(times(600, (call) => [expected[call % 40]]));
  });

  it("are not restarted for ever when they keep dying", async () => {
    const result = await inFreshProcess(async (require) => {
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 2 });
      let started = 0;
      process.on("worker", (worker) => (started++, worker.terminate()));
      const hashes = await Promise.all(Array.from({ length: 8 }, () => bcrypt.hash("a", 9)));
      const right = hashes.every((hash) => bcrypt.compareSync("a", hash));
      return { started, right, ...bcrypt.status() };
    });
    expect(result).to.include({ right: true, threads: 0 });
    expect(result.started).to.be.within(8, 9);
    expect(result.threadFallback).to.match(/^threads keep dying/);
  });

  it("give way quietly under Node's permission model", async function () {
    const flag = ["--permission", "--experimental-permission"].find((each) =>
      process.allowedNodeEnvironmentFlags.has(each),
    );
    if (!flag) this.skip(); // Node 18 has no permission model.
    const result = await burstWith({ flags: [flag, "--allow-fs-read=*"] });
    expect(result).to.include({ threads: 0, kernel: "wasm" });
    expect(result.threadFallback).to.match(/^a thread could not start/);
  });

  it("run the plain kernel under --jitless", async () => {
    expect(await burstWith({ flags: ["--jitless"] })).to.include({ kernel: "js", threads: 2 });
  });

  it("do not run the user's preloads again", async () => {
    const preload = scriptFile(`require("node:fs").writeSync(2, "preloaded ");`);
    const ways = [
      [["--require", preload], {}],
      [[], { NODE_OPTIONS: `--require ${preload}` }],
    ];
    for (const [flags, env] of ways) {
      const source = `${BURST}.then(({ threads }) => console.log(threads > 0))`;
      const result = await succeed(process.execPath, [...flags, "-e", source], { env });
      expect(result).to.include({ stdout: "true\n", stderr: "preloaded " });
    }
  });

  it("work under --input-type=module, in one pool with require", async () => {
    const source = `import { createRequire } from "node:module";
      import { status } from "bcrypt-shoal";
      const require = createRequire(${JSON.stringify(ROOT)});
      const { answers, threads } = await ${BURST};
      console.log(answers.every(Boolean), threads > 0, status().threads === threads);`;
    const { stdout } = await succeed(process.execPath, ["--input-type=module", "-e", source]);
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
      const result = JSON.parse((await succeed(process.execPath, [scriptFile(source)])).stdout);
      expect(result.answers).to.eql(ALL_TRUE);
      expect(result.threads).to.be.above(0);
    });
  }

  it("keep the process alive for a hash, and no longer", async () => {
    const atExit = await inFreshProcess(async (require) => {
      const bcrypt = require("bcrypt-shoal");
      let hash;
      bcrypt.hash("a", 12, (_, result) => (hash = result));
      await new Promise((resolve) => process.once("beforeExit", resolve));
      return { length: hash?.length, threads: bcrypt.status().threads };
    });
    // The thread is still there, so the process did not wait for it to end.
    expect(atExit).to.eql({ length: 60, threads: 1 });
  });

  it("end when idle, and come back on demand", async () => {
    const counts = await inFreshProcess(async (require) => {
      const bcrypt = require("bcrypt-shoal");
      const threadsAfterHash = async () => (await bcrypt.hash("a", 12), bcrypt.status().threads);
      const first = await threadsAfterHash();
      while (bcrypt.status().threads > 0) await new Promise((wake) => setTimeout(wake, 100));
      return [first, await threadsAfterHash(), bcrypt.status().threadFallback];
    });
    expect(counts).to.eql([1, 1, null]);
  });

  it("wipe the caller's copy of each key", async () => {
    const keys = await inFreshProcess(async (require) => {
      const bcrypt = require("bcrypt-shoal");
      const made = [];
      globalThis.Int32Array = new Proxy(Int32Array, {
        construct: (Type, args) => made[made.push(new Type(...args)) - 1],
      });
      await Promise.all([bcrypt.hash("ssss".repeat(18), 4), bcrypt.hash("ssss".repeat(18), 4)]);
      bcrypt.hashSync("ssss".repeat(18), 4);
      return { made: made.length, left: made.filter((words) => words.includes(0x73737373)).length };
    });
    expect(keys.made).to.be.above(2);
    expect(keys.left).to.equal(0);
  });
});
