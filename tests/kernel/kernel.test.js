import { expect } from "chai";
import fc from "fast-check";
import { decode } from "../../src/bcrypt/base64.ts";
import { finish, start } from "../../src/bcrypt/eksblowfish.ts";
import { PI_WORDS } from "../../src/bcrypt/generated.ts";
import { formatHash, inputOf } from "../../src/bcrypt/hash-string.ts";
import { STATE_WORDS, TABLE_WORDS } from "../../src/bcrypt/state.ts";
import { assemble } from "../../scripts/kernel/assemble.ts";
import { kernelText } from "../../scripts/kernel/wat.ts";
import { WASM_HEX } from "../../src/kernel/generated.ts";
import { jsKernel } from "../../src/kernel/js.ts";
import { referenceKernel } from "../../src/kernel/kernel.ts";
import { LANES } from "../../src/kernel/lanes.ts";
import { checksums, selfTested } from "../../src/kernel/self-test.ts";
import { compileWasm, wasmKernel } from "../../src/kernel/wasm.ts";
import { times } from "../support/outcome.js";
import { describeVectors } from "../support/vectors.js";

// Not through `selectKernel`, whose self-test would hide a broken kernel behind the other.
const instance = new WebAssembly.Instance(compileWasm());
const wasm = wasmKernel(instance);
const OLD_V8 = "WebAssembly for V8 before 13";
const KERNELS = {
  JavaScript: jsKernel(),
  WebAssembly: wasm,
  [OLD_V8]: wasmKernel(instance, "11.3"),
};

describe("kernels", () => {
  it("start from Blowfish's published table", () => {
    const words = Array.from(PI_WORDS, (word) => word >>> 0);
    expect(words).to.have.length(TABLE_WORDS);
    expect([words[0], words[17], words[18], words.at(-1)]).to.eql([
      0x243f6a88, 0x8979fb1b, 0xd1310ba6, 0x3ac372e6,
    ]);
  });

  it("hold the module that its text gives, which imports nothing", async () => {
    const assembled = Buffer.from(await assemble(kernelText()));
    expect(WASM_HEX.replaceAll("\n", "")).to.equal(assembled.toString("hex"));
    expect(WebAssembly.Module.imports(compileWasm())).to.eql([]);
  });

  it("agree on any states, at every lane count", () => {
    const state = fc.int32Array({ minLength: STATE_WORDS, maxLength: STATE_WORDS });
    const states = fc.array(fc.noShrink(state), { minLength: 1, maxLength: LANES });
    fc.assert(
      fc.property(states, fc.integer({ min: 1, max: 3 }), (given, iterations) => {
        const alone = given.map((each) => each.slice());
        for (const each of alone) referenceKernel.run([each], iterations);
        for (const [name, kernel] of Object.entries(KERNELS)) {
          const together = given.map((each) => each.slice());
          kernel.run(together, iterations);
          expect(together, name).to.eql(alone);
        }
      }),
    );
  });

  it("take the pinned form of four lanes only on V8 before version 13", () => {
    function formFor(version) {
      let used;
      const exports = { ...instance.exports };
      for (const name of ["run4", "pinned4"]) exports[name] = () => (used = name);
      checksums(wasmKernel({ exports }, version), 4);
      return used;
    }
    const versions = ["6.8.275", "12.4.254.21-node.56", "13.6.233.17-node.49", undefined];
    expect(versions.map(formFor)).to.eql(["pinned4", "pinned4", "run4", "run4"]);
  });

  for (const broken of [1, 2, 3, 4]) {
    it(`offer no lane that is untested, and none once the form for ${broken} has failed`, () => {
      const run = (states, count) => wasm.run(states, count + Number(states.length === broken));
      const tested = selfTested({ ...wasm, run }, checksums(wasm, LANES));
      for (let lanes = 1; lanes < broken; lanes++) expect(tested(lanes).lanes).to.equal(lanes);
      expect([tested(broken), tested(1)]).to.eql([undefined, undefined]);
    });
  }

  it("leave no key material in the lanes or the state", () => {
    const setting = { variant: "2b", cost: 4, salt: new Uint8Array(16) };
    const states = times(wasm.lanes, () => start(inputOf("secret", setting)));
    wasm.run(states, 1);
    expect(new Uint8Array(instance.exports.memory.buffer).some(Boolean)).to.equal(false);
    expect(states[0].some(Boolean)).to.equal(true);
    finish(states[0]);
    expect(states[0].some(Boolean)).to.equal(false);
  });
});

describeVectors("kernels, on every plain vector", (vectors) => {
  const byCost = new Map();
  for (const vector of vectors.filter(({ format, match }) => format === "bcrypt" && match)) {
    const [, variant, cost, tail] = vector.hash.split("$");
    const setting = { variant, cost: Number(cost), salt: decode(tail.slice(0, 22)) };
    byCost.set(cost, [...(byCost.get(cost) ?? []), { ...vector, setting }]);
  }

  /** Moves a window of `lanes` over the vectors of each cost, by `step` vectors at a time. */
  function check(kernel, { lanes, step, maxCost = 31 }) {
    let checked = 0;
    for (const [cost, group] of byCost) {
      if (cost > maxCost) continue;
      for (let first = 0; first < group.length; first += step) {
        const window = times(lanes, (lane) => group[(first + lane) % group.length]);
        const states = window.map(({ bytes, setting }) => start(inputOf(bytes, setting)));
        kernel.run(states, 2 ** cost);
        window.forEach(({ setting, hash, label }, lane) => {
          expect(formatHash(setting, finish(states[lane])), label).to.equal(hash);
          checked++;
        });
      }
    }
    expect(checked).to.be.above(500);
  }

  it("the reference, up to cost 8", () => {
    check(referenceKernel, { lanes: 1, step: 1, maxCost: 8 });
  });
  for (const [name, kernel] of Object.entries(KERNELS)) {
    it(`${name}, once at every cost`, () => check(kernel, { lanes: LANES, step: LANES }));
    for (let lanes = 1; lanes <= LANES; lanes++) {
      if (name === OLD_V8 && lanes < LANES) continue; // Its other forms are the same.
      it(`${name}, at cost 4 in each of ${lanes} lanes`, () => {
        check(kernel, { lanes, step: 1, maxCost: 4 });
      });
    }
  }
});
