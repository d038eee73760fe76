import { expect } from "chai";
import fc from "fast-check";
import { decode } from "../../src/bcrypt/base64.ts";
import { finish, start } from "../../src/bcrypt/eksblowfish.ts";
import { formatHash, inputOf } from "../../src/bcrypt/hash-string.ts";
import { piWords } from "../../scripts/kernel/pi.ts";
import { WASM_HEX } from "../../src/kernel/generated.ts";
import { STATE_WORDS, TABLE_WORDS } from "../../src/kernel/kernel.ts";
import { jsKernel } from "../../src/kernel/js.ts";
import { wasmKernel } from "../../src/kernel/wasm.ts";
import { times } from "../support/outcome.js";
import { describeVectors } from "../support/vectors.js";

// Not through `selectKernel`, whose self-test would hide a broken kernel behind the other.
const instance = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(WASM_HEX, "hex")));
const wasm = wasmKernel(instance);

describe("kernels", () => {
  it("start from Blowfish's published table", () => {
    const words = piWords(TABLE_WORDS).map((word) => word >>> 0);
    expect([words[0], words[17], words[18], words.at(-1)]).to.eql([
      0x243f6a88, 0x8979fb1b, 0xd1310ba6, 0x3ac372e6,
    ]);
  });

  it("agree on any states, at every lane count", () => {
    const state = fc.int32Array({ minLength: STATE_WORDS, maxLength: STATE_WORDS });
    const states = fc.array(fc.noShrink(state), { minLength: 1, maxLength: wasm.lanes });
    fc.assert(
      fc.property(states, fc.integer({ min: 1, max: 3 }), (given, iterations) => {
        const [together, alone] = times(2, () => given.map((each) => each.slice()));
        wasm.run(together, iterations);
        for (const each of alone) jsKernel.run([each], iterations);
        expect(together).to.eql(alone);
      }),
    );
  });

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

  /** Slides a window over the vectors of each cost, so that each passes through every lane. */
  function check(kernel, lanes, maxCost = 31) {
    expect(byCost.size).to.be.above(3);
    for (const [cost, group] of byCost) {
      if (cost > maxCost) continue;
      group.forEach((_, first) => {
        const window = times(lanes, (lane) => group[(first + lane) % group.length]);
        const states = window.map(({ bytes, setting }) => start(inputOf(bytes, setting)));
        kernel.run(states, 2 ** cost);
        window.forEach(({ setting, hash, label }, lane) => {
          expect(formatHash(setting, finish(states[lane])), label).to.equal(hash);
        });
      });
    }
  }

  it("JavaScript", () => check(jsKernel, 1));
  it("WebAssembly, in each of its lanes", () => check(wasm, wasm.lanes));
  for (let lanes = 1; lanes < wasm.lanes; lanes++) {
    it(`WebAssembly with ${lanes} in use, up to cost 8`, () => check(wasm, lanes, 8));
  }
});
