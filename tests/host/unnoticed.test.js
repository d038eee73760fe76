// What an application that worked with bcryptjs must not notice. The matrix has the real tools.
import { expect } from "chai";
import { skip } from "../support/outcome.js";
import { inApplication, installed } from "../support/packed.js";
import { run, scriptOf, succeed } from "../support/process.js";
import { describeWorkerOutput } from "../support/worker-output.js";

describe("the process's streams", () => {
  it("stay blocking while threads run, so a large write to a pipe is whole", async function () {
    if (process.platform !== "linux") skip(this, "it needs Linux's /proc");
    const body = async (require, _, warmUp) => {
      await warmUp(require("bcrypt-shoal"));
      const flagsOf = (fd) => require("fs").readFileSync(`/proc/self/fdinfo/${fd}`, "utf8");
      const isBlocking = (fd) => !(parseInt(/flags:\s*(\d+)/.exec(flagsOf(fd))[1], 8) & 0o4000);
      const blocking = [1, 2].map(isBlocking);
      require("fs").writeFileSync(1, " ".repeat(1e6));
      return blocking;
    };
    const args = ["-c", '"$0" -e "$1" 2>&1 | cat', process.execPath, scriptOf(body)];
    const { stdout } = await succeed("sh", args, { cwd: await installed() });
    expect([stdout.trim(), stdout.indexOf("[")]).to.eql(["[true,true]", 1e6]);
  });

  it("gain no listener from eight threads", async () => {
    const body = async (require, _, warmUp) => {
      const listeners = () =>
        [process.stdout, process.stderr].map((stream) =>
          stream.eventNames().map((name) => [name, stream.listenerCount(name)]),
        );
      const before = listeners();
      const { threads } = await warmUp(require("bcrypt-shoal"));
      return { threads, before, after: listeners() };
    };
    const { threads, before, after } = await inApplication(body, { env: { BCRYPT_THREADS: "8" } });
    expect([threads, after]).to.eql([8, before]);
  });
});

describeWorkerOutput("Node", [process.execPath]);

describe("15 reloads of the library", () => {
  /** Each copy is loaded as a reloading server would load it, and hashes until its threads are up. */
  async function reloading(require, { frozen, inContexts, threads }, warmUp) {
    const [fs, path, vm] = ["fs", "path", "vm"].map(require);
    const alive = new Set();
    let started = 0;
    process.on("worker", (worker) => {
      started++;
      alive.add(worker.on("exit", () => alive.delete(worker)));
    });
    for (const name of frozen) Object.preventExtensions(globalThis[name]);

    function load(file, context, cache) {
      if (cache[file]) return cache[file].exports;
      const module = (cache[file] = { exports: {} });
      const ownRequire = (id) =>
        id.startsWith(".") ? load(path.join(file, "..", id), context, cache) : require(id);
      const source = fs.readFileSync(file, "utf8");
      const options = { parsingContext: context };
      const names = ["module", "exports", "require"];
      vm.compileFunction(source, names, options)(module, module.exports, ownRequire);
      return module.exports;
    }
    for (let reload = 0; reload < 15; reload++) {
      const context = inContexts
        ? vm.createContext({ Function, process: { ...process } })
        : undefined;
      const bcrypt = load(require.resolve("bcrypt-shoal"), context, {});
      bcrypt.configure({ threads });
      await warmUp(bcrypt);
    }
    // An idle thread ends by its own timer, so the test's time limit catches one that stays.
    while (threads && alive.size > 0) await new Promise((resolve) => setTimeout(resolve, 10));
    return started;
  }
  const startedBy = (data) =>
    inApplication(reloading, { data: { frozen: [], ...data }, env: { BCRYPT_THREADS: "1" } });

  it("share one thread where the global object takes no new property", async () => {
    expect(await startedBy({ frozen: ["globalThis"] })).to.equal(1);
  });

  for (const [where, data] of Object.entries({
    "where `process` takes none either": { frozen: ["globalThis", "process"] },
    "in vm contexts that have the host's Function": { inContexts: true },
  })) {
    it(`start no thread ${where}`, async () => {
      expect(await startedBy(data)).to.equal(0);
    });

    it(`keep none that \`configure\` has started ${where}`, async () => {
      expect(await startedBy({ ...data, threads: 1 })).to.be.at.least(15);
    });
  }
});

describe("the host", () => {
  for (const path of ["bcrypt-shoal", "bcrypt-shoal/umd/index.js"]) {
    it(`has no promise left to resolve after ${path} is used`, async () => {
      const body = async (require, path, warmUp) => {
        const unresolved = new Set();
        const hook = require("async_hooks").createHook({
          init: (id, type) => type === "PROMISE" && unresolved.add(id),
          promiseResolve: (id) => unresolved.delete(id),
        });
        return new Promise((resolve) => {
          setImmediate(() => {
            hook.enable();
            const count = () => resolve(unresolved.size);
            warmUp(require(path)).then(() => void setImmediate(count));
          });
        });
      };
      expect(await inApplication(body, { data: path })).to.equal(0);
    });
  }

  it("sees no read of a file fail, and none at all once every thread runs", async () => {
    const body = async (require, _, warmUp) => {
      const fs = require("fs");
      const bcrypt = require("bcrypt-shoal");
      const { readFileSync } = fs;
      let [begun, ended] = [0, 0];
      fs.readFileSync = (...args) => {
        begun++;
        const text = readFileSync(...args);
        ended++;
        return text;
      };
      await warmUp(bcrypt);
      const [first, failed] = [begun, begun - ended];
      const now = performance.now.bind(performance);
      performance.now = () => now() + 60_000;
      await warmUp(bcrypt);
      return { failed, later: begun - first };
    };
    expect(await inApplication(body)).to.eql({ failed: 0, later: 0 });
  });
});

describe("warnings", () => {
  const SILENCED = {
    "NODE_NO_WARNINGS=1": { env: { NODE_NO_WARNINGS: "1" } },
    "--no-warnings in NODE_OPTIONS": { env: { NODE_OPTIONS: "--no-warnings" } },
    "a program that removes Node's listener": { first: `process.removeAllListeners("warning");` },
  };
  for (const [name, { env, first = "" }] of Object.entries(SILENCED)) {
    it(`are not printed under ${name}, and still reach the program's own listener`, async () => {
      const source = `${first} const bcrypt = require("bcrypt-shoal");
        bcrypt.genSaltSync(40);
        setImmediate(() => {
          process.on("warning", ({ message }) => console.log(message.split(" ")[0]));
          process.env.BCRYPT_MAX_COST = "none";
          bcrypt.hashSync("a", 4);
        });`;
      const result = await run(process.execPath, ["-e", source], { cwd: await installed(), env });
      expect(result).to.include({ code: 0, stdout: "BCRYPT_MAX_COST\n", stderr: "" });
    });
  }
});
