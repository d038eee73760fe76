import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { inFreshProcess } from "../support/process.js";

/** Runs `prepare` before the import, then a right and a wrong password. */
async function after(prepare, flags) {
  const body = async (require, { prepare, hash }) => {
    new Function(`(${prepare})()`)();
    const bcrypt = require("bcrypt-shoal");
    const answers = [bcrypt.compareSync("a", hash), await bcrypt.compare("b", hash)];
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
  expect(result.answers).to.eql([true, false]);
  return result;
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

  it("falls back when one lane is miscompiled", async () => {
    const { kernel, kernelFallback } = await after(() => {
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function (module) {
        const { exports } = new Instance(module);
        return { exports: { ...exports, run4: exports.run3, pinned4: exports.run3 } };
      };
    });
    expect(kernel).to.equal("js");
    expect(kernelFallback).to.include("self-test");
  });

  it("gives right answers when a form fails its test in the middle of a hash", async () => {
    const result = await inFreshProcess(async (require) => {
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function (module) {
        const { exports } = new Instance(module);
        return { exports: { ...exports, run2: exports.run1 } };
      };
      const [bcrypt, bcryptjs] = [require("bcrypt-shoal"), require("bcryptjs")];
      bcrypt.configure({ threads: 0 });
      const first = bcrypt.hash("a", 10);
      await new Promise(setImmediate);
      const hashes = await Promise.all([first, bcrypt.hash("a", 4), bcrypt.hash("a", 4)]);
      return { answers: hashes.map((hash) => bcryptjs.compareSync("a", hash)), ...bcrypt.status() };
    });
    expect(result).to.deep.include({ answers: [true, true, true], kernel: "js", lanes: 4 });
  });

  it("compiles nothing at import, or under kernel: js", async () => {
    const compiles = await inFreshProcess(async (require) => {
      let count = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, {
        construct: (Module, args) => (count++, new Module(...args)),
      });
      const bcrypt = require("bcrypt-shoal");
      return ["js", "auto", "wasm"].map((kernel) => {
        bcrypt.configure({ kernel });
        bcrypt.hashSync("a", 4);
        return count;
      });
    });
    expect(compiles).to.eql([0, 1, 1]);
  });
});
