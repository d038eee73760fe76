import { expect } from "chai";
import { WASM_SHAPES, nameOf } from "../../src/kernel/forms.ts";
import { WASM_MODULES } from "../../src/kernel/modules.generated.ts";
import { HASH_OF_A } from "../support/known.js";
import { inFreshProcess } from "../support/process.js";

/** Runs `prepare` before the import, then a right password and four wrong ones. */
async function after(prepare, flags) {
  const body = async (require, { prepare, hash }) => {
    new Function(`(${prepare})()`)();
    const bcrypt = require("bcrypt-shoal");
    bcrypt.configure({ threads: 0 });
    const wrong = Array.from("bcde", (password) => bcrypt.compare(password, hash));
    const answers = [bcrypt.compareSync("a", hash), ...(await Promise.all(wrong))];
    let refusal;
    try {
      bcrypt.configure({ kernel: "wasm" });
    } catch (error) {
      refusal = error.code;
    }
    return { answers, refusal, ...bcrypt.status() };
  };
  const data = { prepare: String(prepare), hash: HASH_OF_A };
  const result = await inFreshProcess(body, { flags, data });
  expect(result.answers).to.eql([true, false, false, false, false]);
  return result;
}

/** Runs `steps` with the library, and a function that gives the number of modules compiled so far. */
function countingCompiles(steps) {
  return inFreshProcess(`async (require) => {
    let count = 0;
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct: (Module, args) => (count++, new Module(...args)),
    });
    const bcrypt = require("bcrypt-shoal");
    bcrypt.configure({ threads: 0 });
    return (${steps})(bcrypt, () => count);
  }`);
}

describe("choosing a kernel", () => {
  it("takes WebAssembly where it works", async () => {
    expect(await after(() => {})).to.include({ kernel: "wasm", kernelFallback: null });
  });

  it("falls back under --jitless, and refuses to be told otherwise", async () => {
    expect(await after(() => {}, ["--jitless"])).to.include({
      kernel: "js",
      lanes: 1,
      kernelFallback: "this runtime has no WebAssembly",
      refusal: "ERR_BCRYPT_CONFIG",
    });
  });

  it("falls back where compiling is refused", async () => {
    const { kernelFallback } = await after(() => {
      WebAssembly.Module = function () {
        throw new WebAssembly.CompileError("not here");
      };
    });
    expect(kernelFallback).to.equal("WebAssembly was refused: not here");
  });

  it("falls back when one form is miscompiled", async () => {
    const { kernel, kernelFallback } = await after(() => {
      let made = 0;
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct: (Instance, args) =>
          ++made === 2 ? { exports: { run() {} } } : new Instance(...args),
      });
    });
    expect(kernel).to.equal("js");
    expect(kernelFallback).to.include("self-test");
  });

  it("gives right answers when a form fails its test in the middle of a hash", async () => {
    const result = await inFreshProcess(async (require) => {
      let first;
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct: (Instance, args) => (first ??= new Instance(...args)),
      });
      const [bcrypt, bcryptjs] = [require("bcrypt-shoal"), require("bcryptjs")];
      bcrypt.configure({ threads: 0 });
      // With the clock stopped, the first slice is a few iterations on any machine.
      performance.now = () => 0;
      const long = bcrypt.hash("a", 8);
      while (bcrypt.status().running === 0) await new Promise(setImmediate);
      const hashes = await Promise.all([long, bcrypt.hash("a", 4), bcrypt.hash("a", 4)]);
      return { answers: hashes.map((hash) => bcryptjs.compareSync("a", hash)), ...bcrypt.status() };
    });
    expect(result).to.deep.include({ answers: [true, true, true], kernel: "js" });
  });

  it("says so when a form fails its test on a thread", async () => {
    const body = async (require, hash, warmUp) => {
      const threads = require("node:worker_threads");
      const onlyOneLane = `let first;
        WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
          construct: (Instance, args) => (first ??= new Instance(...args)),
        });`;
      threads.Worker = new Proxy(threads.Worker, {
        construct: (Worker, [code, options]) => new Worker(onlyOneLane + code, options),
      });
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 1 });
      await warmUp(bcrypt);
      const answers = await Promise.all(
        Array.from({ length: 16 }, () => bcrypt.compare("a", hash)),
      );
      return { isRight: answers.every(Boolean), ...bcrypt.status() };
    };
    expect(await inFreshProcess(body, { data: HASH_OF_A })).to.include({
      isRight: true,
      kernelFallback: "in a thread, the WebAssembly kernel failed its self-test",
    });
  });

  it("compiles nothing at import or under kernel: js, and one form for lone hashes", async () => {
    const compiles = await countingCompiles(async (bcrypt, count) => {
      const counts = ["js", "auto", "wasm"].map((kernel) => {
        bcrypt.configure({ kernel });
        bcrypt.hashSync("a", 4);
        return count();
      });
      await bcrypt.hash("a", 11);
      return [...counts, count()];
    });
    expect(compiles).to.eql([0, 1, 1, 1]);
  });

  it("compiles one form for each number of lanes, however long it hashes", async () => {
    const compiles = await countingCompiles(async (bcrypt, count) => {
      const counts = [];
      for (const length of [1, 2, 3, 4, 12]) {
        await Promise.all(Array.from({ length }, () => bcrypt.hash("a", 9)));
        counts.push(count());
      }
      return counts;
    });
    expect(compiles).to.eql([1, 2, 3, 4, 4]);
  });
});

describe("choosing the forms", () => {
  /** Resolves to the forms that the calling thread and a worker thread compile, in a made-up host. */
  async function formsIn(host) {
    const body = async (require, { v8, processor }, warmUp) => {
      const [fs, threads] = [require("fs"), require("worker_threads")];
      const FILE = "/sys/devices/system/cpu/modalias";
      const { existsSync, readFileSync } = fs;
      fs.existsSync = (path) => (path === FILE ? processor !== undefined : existsSync(path));
      fs.readFileSync = (path, ...rest) =>
        path === FILE ? processor : readFileSync(path, ...rest);

      function spy(v8, report) {
        Object.defineProperty(process.versions, "v8", { value: v8 });
        WebAssembly.Module = new Proxy(WebAssembly.Module, {
          construct: (Module, [bytes]) => (
            report(Buffer.from(bytes).toString("hex")),
            new Module(bytes)
          ),
        });
      }
      const compiled = { calling: [], worker: [] };
      spy(v8, (hex) => compiled.calling.push(hex));
      const report = `(hex) => require("worker_threads").parentPort.postMessage({ hex })`;
      const inThread = `(${spy})(${JSON.stringify(v8)}, ${report});`;
      threads.Worker = new Proxy(threads.Worker, {
        construct: (Worker, [code, options]) => new Worker(inThread + code, options),
      });
      process.on("worker", (worker) => {
        worker.on("message", ({ hex }) => hex && compiled.worker.push(hex));
      });

      const bcrypt = require("bcrypt-shoal");
      for (const count of [0, 1]) {
        bcrypt.configure({ threads: count });
        if (count > 0) await warmUp(bcrypt);
        for (const length of [1, 2, 3, 4]) {
          await Promise.all(Array.from({ length }, () => bcrypt.hash("a", 4)));
        }
      }
      return { ...compiled, ...bcrypt.status() };
    };
    const { calling, worker, kernelForms } = await inFreshProcess(body, { data: host });
    const modules = WASM_MODULES.map((lines) => lines.replaceAll("\n", ""));
    const namesOf = (all) => all.map((hex) => nameOf(WASM_SHAPES[modules.indexOf(hex)])).sort();
    expect(namesOf(worker), "a worker thread's forms").to.eql(namesOf(calling));
    expect(kernelForms, "the form that status() names").to.eql(namesOf(calling).slice(-1));
    return namesOf(calling);
  }

  for (const [v8, wide] of [
    ["12.9.1", ["3 lanes, pinned", "4 lanes, pinned"]],
    ["13.0.1", ["3 lanes", "4 lanes"]],
    [undefined, ["3 lanes", "4 lanes"]],
  ]) {
    it(`takes "${wide.join('" and "')}" where V8's version is ${v8}`, async () => {
      expect((await formsIn({ v8 })).slice(1)).to.eql(["2 lanes", ...wide]);
    });
  }

  for (const [make, processor, form] of [
    ["AMD", "cpu:type:x86,ven0002fam0019mod0001:feature:,0000,0002\n", "1 lane, direct"],
    ["Intel", "cpu:type:x86,ven0000fam0006mod00CF:feature:,0000,0002\n", "1 lane"],
    ["Arm", "cpu:type:aarch64:feature:,0000,0002\n", "1 lane"],
    ["a processor of unknown make", undefined, "1 lane, direct"],
  ]) {
    it(`takes "${form}" on ${make}`, async () => {
      expect((await formsIn({ processor }))[0]).to.equal(form);
    });
  }
});
