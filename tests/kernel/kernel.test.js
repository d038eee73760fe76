import { expect } from "chai";
import fc from "fast-check";
import { decode } from "../../src/bcrypt/base64.ts";
import { finish, start } from "../../src/bcrypt/eksblowfish.ts";
import { PI_WORDS } from "../../src/bcrypt/generated.ts";
import { formatHash, inputOf } from "../../src/bcrypt/hash-string.ts";
import { STATE_WORDS, TABLE_WORDS } from "../../src/bcrypt/state.ts";
import { assemble } from "../../scripts/kernel/assemble.ts";
import { moduleText } from "../../scripts/kernel/wat.ts";
import { WASM_MODULES } from "../../src/kernel/modules.generated.ts";
import { jsForms } from "../../src/kernel/select.ts";
import { referenceKernel } from "../../src/kernel/kernel.ts";
import { LANES, LANE_WORDS, formOf, inRing, WASM_SHAPES } from "../../src/kernel/forms.ts";
import { checksums, testedAtFirstRun } from "../../src/kernel/self-test.ts";
import { wasmForms } from "../../src/kernel/wasm.ts";
import { times } from "../support/outcome.js";
import { describeVectors } from "../support/vectors.js";

// Not through `selectKernel`, whose self-test would hide a broken kernel behind the other.
const wasm = wasmForms(WASM_SHAPES);
const named = (kernel, forms) => forms.map((form) => [`${kernel}, ${form.name}`, form]);
const FORMS = [...named("JavaScript", jsForms()), ...named("WebAssembly", wasm)];

describe("kernels", () => {
  it("start from Blowfish's published table", () => {
    const words = Array.from(PI_WORDS, (word) => word >>> 0);
    expect(words).to.have.length(TABLE_WORDS);
    expect([words[0], words[17], words[18], words.at(-1)]).to.eql([
      0x243f6a88, 0x8979fb1b, 0xd1310ba6, 0x3ac372e6,
    ]);
  });

  it("hold the modules that their texts give, which import only a memory", async () => {
    expect(WASM_MODULES).to.have.length(WASM_SHAPES.length);
    for (const [index, shape] of WASM_SHAPES.entries()) {
      const assembled = Buffer.from(await assemble(moduleText(shape)));
      expect(WASM_MODULES[index].replaceAll("\n", "")).to.equal(assembled.toString("hex"));
      const imports = WebAssembly.Module.imports(new WebAssembly.Module(assembled));
      expect(imports.map(({ kind }) => kind)).to.eql(["memory"]);
    }
  });

  it("agree on any states, in every form", () => {
    const state = fc.int32Array({ minLength: STATE_WORDS, maxLength: STATE_WORDS });
    const states = fc.array(fc.noShrink(state), { minLength: LANES, maxLength: LANES });
    fc.assert(
      fc.property(states, fc.integer({ min: 1, max: 3 }), (given, iterations) => {
        const alone = given.map((each) => each.slice());
        for (const each of alone) referenceKernel.run([each], iterations);
        for (const [name, form] of FORMS) {
          const together = given.slice(0, form.lanes).map((each) => each.slice());
          form.run(together, iterations);
          expect(together, name).to.eql(alone.slice(0, form.lanes));
        }
      }),
    );
  });

  const FAULTS = {
    "does an iteration too many": (form) => (states, count) => form.run(states, count + 1),
    "leaves out its last lane": (form) => (states, count) =>
      form.run([...states.slice(0, -1), states.at(-1).slice()], count),
    throws: () => () => expect.fail(),
  };
  for (const [fault, spoil] of Object.entries(FAULTS)) {
    it(`give a real job to no form that ${fault}`, () => {
      const expected = checksums(wasm.at(-1));
      for (const form of wasm.slice(1)) {
        let failures = 0;
        const tested = (run) => testedAtFirstRun({ ...form, run }, expected, () => failures++);
        expect([checksums(tested(form.run), 9), failures]).to.eql([checksums(form, 9), 0]);
        expect([checksums(tested(spoil(form)), 9), failures]).to.eql([checksums(form, 9), 1]);
      }
    });
  }

  it("leave no key material in the state, or in the lanes", () => {
    const state = start(inputOf("secret", { variant: "2b", cost: 4, salt: new Uint8Array(16) }));
    const memory = new Int32Array(LANES * LANE_WORDS);
    let lastLane;
    const loop = () => (lastLane = memory.slice(-LANE_WORDS));
    formOf({ lanes: LANES }, memory, loop).run(Array(LANES).fill(state), 1);
    expect([lastLane, memory, state].map((each) => each.some(Boolean))).to.eql([true, false, true]);
    finish(state);
    expect(state.some(Boolean)).to.equal(false);
  });

  it("leave no key material in a direct form's ring", () => {
    const state = start(inputOf("secret", { variant: "2b", cost: 4, salt: new Uint8Array(16) }));
    const memory = new Int32Array(LANES * LANE_WORDS);
    let beyondLane;
    const loop = () => (beyondLane = memory.slice(LANE_WORDS));
    formOf({ lanes: 1 }, memory, inRing(memory, loop)).run([state], 1);
    expect([beyondLane, memory].map((each) => each.some(Boolean))).to.eql([true, false]);
  });
});

describeVectors("kernels, on every plain vector", (vectors) => {
  const byCost = new Map();
  for (const vector of vectors.filter(({ format, match }) => format === "bcrypt" && match)) {
    const [, variant, cost, tail] = vector.hash.split("$");
    const setting = { variant, cost: Number(cost), salt: decode(tail.slice(0, 22)) };
    const state = start(inputOf(vector.bytes, setting));
    byCost.set(cost, [...(byCost.get(cost) ?? []), { ...vector, setting, state }]);
  }

  /** Moves a window of `lanes` over the vectors of each cost, by `step` vectors at a time. */
  function check({ lanes, run }, { step, maxCost = 31 }) {
    let checked = 0;
    for (const [cost, group] of byCost) {
      if (cost > maxCost) continue;
      for (let first = 0; first < group.length; first += step) {
        const window = times(lanes, (lane) => group[(first + lane) % group.length]);
        const states = window.map(({ state }) => state.slice());
        run(states, 2 ** cost);
        window.forEach(({ setting, hash, label }, lane) => {
          expect(formatHash(setting, finish(states[lane])), label).to.equal(hash);
          checked++;
        });
      }
    }
    expect(checked).to.be.above(500);
  }

  it("the reference, up to cost 8", () => {
    check(referenceKernel, { step: 1, maxCost: 8 });
  });
  for (const [name, form] of FORMS) {
    it(`${name}, at cost 4 in each lane`, () => check(form, { step: 1, maxCost: 4 }));
    // The narrower forms have the rounds of the widest, but for the direct one.
    if (form.lanes < LANES && !name.endsWith("direct")) continue;
    it(`${name}, once at every cost`, () => check(form, { step: form.lanes }));
  }
});
