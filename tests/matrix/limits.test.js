// Real limits on a real process, with bcryptjs beside us.
import {
  accessSync,
  chmodSync,
  constants,
  cpSync,
  mkdirSync,
  readFileSync,
  rmdirSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { skip } from "../support/outcome.js";
import { inApplication, installed, once, writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { run, scratchFolder, scriptOf, succeed, warmUp } from "../support/process.js";
import { OFFLINE, nodeOf, tool } from "./support/tools.js";

/** Logs users in, and then does what needs room of its own: a file, a server and a `fetch`. */
async function service(require, { library, hash }) {
  const bcrypt = require(library);
  const answers = [bcrypt.compareSync("a", hash)];
  for (let burst = 0; burst < 2; burst++) {
    await Promise.all(Array.from({ length: 8 }, () => bcrypt.hash("a", 7)));
  }
  answers.push(await bcrypt.compare("a", hash), await bcrypt.compare("b", hash));

  await require("fs").promises.readFile("package.json");
  const server = require("http").createServer((_, response) => response.end("up"));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  const fetched = await fetch(url).then(
    (response) => response.text(),
    () => "no fetch",
  );
  server.close();
  setTimeout(() => process.exit());
  return { answers, fetched, status: bcrypt.status?.() };
}

/** Any user can read it. */
const bothLibraries = once(async () => {
  const cwd = scratchFolder();
  cpSync(await installed(), cwd, { recursive: true });
  cpSync(fromRoot("node_modules/bcryptjs"), join(cwd, "node_modules/bcryptjs"), {
    recursive: true,
  });
  chmodSync(cwd, 0o755);
  return cwd;
});

/** Under some limits the runtime itself hangs. Those are found with bcryptjs, and left out. */
const THEIR_DEADLINE_MS = 10_000;
/** Only a hang may reach this. Under 3 GB Bun has no JIT, and any library takes seconds. */
const OUR_DEADLINE_MS = 5 * THEIR_DEADLINE_MS;

async function serviceUnder(command, library, timeout) {
  const cwd = await bothLibraries();
  writeFiles(cwd, { "service.cjs": scriptOf(service, { library, hash: HASH_OF_A }) });
  const [program, ...args] = [...command, "service.cjs"];
  return run(program, args, { cwd, env: OFFLINE, timeout, killSignal: "SIGKILL" });
}

function endOf(label, { signal, code, stderr }) {
  return `${label} ended with ${signal ?? code}\n${stderr}`;
}

/** Resolves to our status under each command that bcryptjs survives. */
async function surviveLikeBcryptjs(commands, library = "bcrypt-shoal") {
  const statuses = [];
  const leftOut = [];
  for (const command of commands) {
    const label = command.join(" ");
    const theirs = await serviceUnder(command, "bcryptjs", THEIR_DEADLINE_MS);
    if (theirs.code !== 0) {
      leftOut.push(endOf(label, theirs));
      continue;
    }
    const ours = await serviceUnder(command, library, OUR_DEADLINE_MS);
    expect(ours.code, endOf(label, ours)).to.equal(0);
    const result = JSON.parse(ours.stdout);
    expect(result, label).to.deep.include({
      answers: [true, true, false],
      fetched: JSON.parse(theirs.stdout).fetched,
    });
    statuses.push(result.status);
  }
  expect(statuses, `bcryptjs survived no limit:\n${leftOut.join("\n")}`).to.have.length.above(0);
  return statuses;
}

const GB = 2 ** 30;
const limited = (name, value, ...command) => [
  "prlimit",
  `--${name}=${value}`,
  "--core=0",
  ...command,
];

describe("under ulimit", () => {
  const RUNTIMES = {
    "Node 20": [process.execPath],
    "Node 24": [nodeOf(24)],
    Bun: [tool("bun")],
  };
  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    it(`-v from 1 to 32 GB, ${name} survives what it does with bcryptjs`, async () => {
      const commands = [1, 2, 3, 4, 8, 12, 16, 20, 24, 32].map((size) =>
        limited("as", size * GB, ...runtime),
      );
      for (const status of await surviveLikeBcryptjs(commands)) {
        expect(status).to.include({ kernel: "js", threads: 0, maxThreads: 0 });
        expect(status.kernelFallback).to.include("ulimit -v");
        expect(status.threadFallback).to.include("ulimit -v");
      }
    });
  }

  // Deno reserves 48 GB as it starts. With less room it tries random addresses, and about one start
  // in 16 aborts before any script runs. With 32 GB or less, every start does.
  it("-v from 56 GB, where Deno always starts, it survives too", async () => {
    const commands = [56, 72, 128].map((size) =>
      limited("as", size * GB, tool("deno"), "run", "--allow-all"),
    );
    for (const status of await surviveLikeBcryptjs(commands)) {
      expect(status.threadFallback).to.include("ulimit -v");
    }
  });

  it("-v, the portable script leaves room for fetch too", async () => {
    const commands = [limited("as", 16 * GB, process.execPath)];
    const [status] = await surviveLikeBcryptjs(commands, "bcrypt-shoal/dist/bcrypt.min.js");
    expect(status.kernelFallback).to.include("ulimit -v");
  });

  it("-v, the limit is found where the permission model hides /proc", async () => {
    const flags = ["--experimental-permission", `--allow-fs-read=${await bothLibraries()}/*`];
    const [status] = await surviveLikeBcryptjs([
      limited("as", 16 * GB, process.execPath, ...flags),
    ]);
    expect(status.kernelFallback).to.include("ulimit -v");
  });

  it("-v of 256 GB, nothing is given up", async () => {
    const [status] = await surviveLikeBcryptjs([
      limited("as", 256 * GB, "env", "BCRYPT_THREADS=2", process.execPath),
    ]);
    expect(status).to.include({ kernel: "wasm", threads: 2, threadFallback: null });
  });

  it('-v, kernel: "wasm" still takes WebAssembly', async () => {
    const body = async (require) => {
      const bcrypt = require("bcrypt-shoal");
      const before = bcrypt.status().kernel;
      bcrypt.configure({ kernel: "wasm" });
      return [before, bcrypt.status().kernel];
    };
    expect(await inApplication(body, { under: limited("as", 32 * GB) })).to.eql(["js", "wasm"]);
  });

  it("-d, Node 24 survives what it does with bcryptjs", async () => {
    const commands = [0.75, 1, 1.5, 4].map((size) => limited("data", size * GB, nodeOf(24)));
    for (const status of await surviveLikeBcryptjs(commands)) {
      expect(status.threadFallback).to.include("ulimit -d");
    }
  });

  it("-u, Node survives what it does with bcryptjs, whatever BCRYPT_THREADS says", async function () {
    if (process.getuid() !== 0) skip(this, "only root can become a user who has no processes");
    const asStranger = [
      "setpriv",
      "--reuid=61999",
      "--regid=61999",
      "--clear-groups",
      "env",
      "BCRYPT_THREADS=8",
    ];
    const commands = [11, 12, 13, 14, 16, 18].map((tasks) =>
      limited("nproc", tasks, ...asStranger, process.execPath),
    );
    for (const status of await surviveLikeBcryptjs(commands)) {
      expect(status).to.include({ kernel: "wasm", threads: 0 });
      expect(status.threadFallback).to.include("ulimit -u");
    }
  });
});

describe("in a control group", () => {
  const groups = [];
  after(() => groups.forEach((group) => rmdirSync(group)));

  /** Makes a group inside our own, and returns the command that runs a program in it. */
  function inGroup(test, controller, file, value) {
    const own = new RegExp(`[:,]${controller}(?:,[\\w,]+)?:(.*)`).exec(
      readFileSync("/proc/self/cgroup", "utf8"),
    );
    const parent = own && join("/sys/fs/cgroup", controller, own[1]);
    try {
      accessSync(parent, constants.W_OK);
    } catch {
      skip(test, "it needs version 1 of control groups, and the right to make one");
    }
    const group = join(parent, `bcrypt-shoal-${process.pid}-${groups.length}`);
    mkdirSync(group);
    groups.push(group);
    writeFileSync(join(group, file), String(value));
    return ["sh", "-c", 'echo $$ > "$0/cgroup.procs" && exec "$@"', group];
  }
  const status = async (require, _, warmUp) => warmUp(require("bcrypt-shoal"));

  for (const version of [18, 20, 24]) {
    it(`half a CPU gives Node ${version} one thread`, async function () {
      const under = inGroup(this, "cpu", "cpu.cfs_quota_us", 50_000);
      expect(await inApplication(status, { under, node: nodeOf(version) })).to.include({
        maxThreads: 1,
        threadFallback: null,
      });
    });
  }

  // Bun rounds this quota down in its count of cores, as some builds of Node 24 do.
  for (const [name, node] of Object.entries({ "Node 24": nodeOf(24), Bun: tool("bun") })) {
    it(`1.5 CPUs give ${name} two threads, or one where it may use one core`, async function () {
      if (availableParallelism() < 2) skip(this, "it needs two cores");
      const under = inGroup(this, "cpu", "cpu.cfs_quota_us", 150_000);
      const [, core] = /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"));
      const counts = [];
      for (const more of [[], ["taskset", "-c", core]]) {
        const options = { under: [...under, ...more], node };
        counts.push((await inApplication(status, options)).maxThreads);
      }
      expect(counts).to.eql([2, 1]);
    });
  }

  it("memory that another process has nearly filled gives no thread", async function () {
    const under = inGroup(this, "memory", "memory.limit_in_bytes", 512 * 2 ** 20);
    expect((await inApplication(status, { under })).threads).to.be.above(0);
    const besideAnother = `async (require) => {
      globalThis.kept = Buffer.alloc(450 * 2 ** 20, 1);
      const args = ["-e", ${JSON.stringify(scriptOf(status))}];
      return JSON.parse(require("child_process").execFileSync(process.execPath, args));
    }`;
    expect(await inApplication(besideAnother, { under })).to.include({
      maxThreads: 0,
      threadFallback: "the container has too little memory",
    });
  });

  it("64 MB of memory give no thread, unless one is asked for", async function () {
    const under = inGroup(this, "memory", "memory.limit_in_bytes", 64 * 2 ** 20);
    expect(await inApplication(status, { under })).to.include({
      maxThreads: 0,
      threadFallback: "the container has too little memory",
    });
    expect(await inApplication(status, { under, env: { BCRYPT_THREADS: "1" } })).to.include({
      threads: 1,
    });
  });

  it("with 12 tasks, Node survives as it does with bcryptjs", async function () {
    const under = inGroup(this, "pids", "pids.max", 12);
    const [{ threadFallback }] = await surviveLikeBcryptjs([[...under, process.execPath]]);
    expect(threadFallback).to.include("pids.max");
  });
});

describe("under Node's permission model", () => {
  for (const [version, flag] of [
    [20, "--experimental-permission"],
    [24, "--permission"],
  ]) {
    for (const more of [[], ["--allow-worker"]]) {
      it(`Node ${version} starts no thread, with ${[flag, ...more].join(" ")}`, async () => {
        const body = async (require) => {
          let started = 0;
          process.on("worker", () => started++);
          const bcrypt = require("bcrypt-shoal");
          bcrypt.configure({ threads: 2 });
          const hashes = await Promise.all([bcrypt.hash("a", 8), bcrypt.hash("a", 8)]);
          return { started, isRight: bcrypt.compareSync("a", hashes[0]), ...bcrypt.status() };
        };
        const flags = [flag, `--allow-fs-read=${await installed()}/*`, ...more];
        expect(await inApplication(body, { node: nodeOf(version), flags })).to.include({
          started: 0,
          isRight: true,
          kernel: "wasm",
          threadFallback: "Node's permission model is on",
        });
      });
    }
  }
});

describe("a startup snapshot", () => {
  for (const version of [18, 20, 24]) {
    it(`fixes neither the kernel nor the threads, on Node ${version}`, async () => {
      const cwd = await installed();
      writeFiles(cwd, {
        "snapshot.cjs": `const bcrypt = require("bcrypt-shoal");
          bcrypt.hashSync("a", 4);
          Promise.all([bcrypt.hash("a", 6), bcrypt.hash("a", 6)]).then(() => console.log(bcrypt.status().kernel));
          require("v8").startupSnapshot.setDeserializeMainFunction(async () => {
            const storage = new (require("async_hooks").AsyncLocalStorage)();
            const stores = [];
            process.on("worker", () => stores.push(storage.getStore() ?? "none"));
            const status = await storage.run("a request", () => (${warmUp})(bcrypt));
            bcrypt.configure({ threads: 0, kernel: "js" });
            console.log(JSON.stringify({ ...status, stores, jsLanes: bcrypt.status().lanes }));
          });`,
      });
      // A snapshot's script must be one file.
      await succeed(
        tool("esbuild"),
        ["snapshot.cjs", "--bundle", "--platform=node", "--outfile=bundled.cjs"],
        { cwd },
      );
      const node = (threads, ...args) =>
        succeed(nodeOf(version), ["--snapshot-blob", "snapshot.blob", ...args], {
          cwd,
          env: { BCRYPT_THREADS: threads },
        });
      expect(await node("1", "--build-snapshot", "bundled.cjs")).to.include({
        stdout: "js\n",
        stderr: "",
      });
      const restored = JSON.parse((await node("3")).stdout);
      expect(restored).to.deep.include({ kernel: "wasm", threadKernels: ["wasm", "wasm", "wasm"] });
      expect(restored.jsLanes, "the lanes of the JavaScript kernel").to.equal(4);
      expect(restored.stores, "the contexts that threads keep").to.eql(["none", "none", "none"]);
    });
  }
});
