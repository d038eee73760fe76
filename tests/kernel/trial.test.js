// The trial alone, with a clock of the test's own and forms of known speed.
import { expect } from "chai";
import fc from "fast-check";
import { WASM_SHAPES, nameOf } from "../../src/kernel/shapes.ts";
import { Trial } from "../../src/kernel/trial.ts";
import { times } from "../support/outcome.js";

// Hashes a second, as multiples of one lane's, for each of WASM_SHAPES.
const ZEN_NODE_20 = [1, 1.75, 2.29, 1.7, 2.53, 1.8, 2.12];
const ZEN_NODE_24 = [1, 1.82, 2.47, 2.39, 2.62, 2.72, 2.36];
const XEON_NODE_20 = [1, 1.79, 1.7, 1.71, 1.67, 1.47, 1.86];
const XEON_NODE_24 = [1, 1.81, 1.8, 2.02, 1.77, 1.8, 1.91];
const BUSY_XEON = [1, 1.14, 1.06, 1.1, 1.08, 1.12, 1.02];

/** `speedOf` is told a form's index and how often it has run. `read` turns the time into a reading. */
function rig(speedOf, read = (time) => time) {
  let time = 0;
  const runs = WASM_SHAPES.map(() => 0);
  const forms = WASM_SHAPES.map((shape, index) => ({
    name: nameOf(shape),
    lanes: shape.lanes,
    run(states, iterations) {
      expect(states.length).to.be.within(1, shape.lanes);
      for (const state of states) state[0] += iterations;
      time += (0.06 * iterations * shape.lanes) / speedOf(index, runs[index]++);
    },
  }));
  const trial = new Trial(forms, () => read((time += 1e-5)));

  /** Returns the states that were advanced in a millisecond. */
  function work(chunks, jobs = 12) {
    const startedAt = time;
    let advanced = 0;
    for (let chunk = 0; chunk < chunks; chunk++) {
      const { lanes, run } = trial.planFor(jobs);
      const states = times(lanes, () => [0]);
      run(states, 16);
      expect(states.flat()).to.eql(times(lanes, () => 16));
      advanced += lanes;
    }
    return advanced / (time - startedAt);
  }
  return { work, runs, choice: (jobs = Infinity) => trial.planFor(jobs).form };
}

const steady = (speeds) => rig((index) => speeds[index]);

describe("the trial of forms", () => {
  const CORES = {
    "Zen under Node 20": [ZEN_NODE_20, "4 lanes, pinned"],
    "Zen under Node 24": [ZEN_NODE_24, "4 lanes"],
    "a Xeon under Node 20": [XEON_NODE_20, "4 lanes, pinned, looped"],
    "a Xeon under Node 24": [XEON_NODE_24, "3 lanes, looped"],
    "a busy Xeon": [BUSY_XEON, "2 lanes"],
    "a core where four lanes gain 2% over two": [[1, 1.8, 1.7, 1.7, 1.836, 1.7, 1.7], "2 lanes"],
    "a core where lanes gain nothing": [[1, 1, 0.9, 0.9, 0.95, 0.9, 0.9], "1 lane"],
  };
  for (const [core, [speeds, best]] of Object.entries(CORES)) {
    it(`chooses "${best}" on ${core}`, () => {
      const { work, choice } = steady(speeds);
      work(200);
      expect(choice()).to.equal(best);
    });
  }

  it("leaves no job over to run alone, where that would cost more than it gains", () => {
    const { work, choice } = steady(XEON_NODE_24);
    work(200);
    expect([2, 3, 4, 6].map(choice)).to.eql([
      "2 lanes",
      "3 lanes, looped",
      "4 lanes, pinned, looped",
      "3 lanes, looped",
    ]);
  });

  it("times nothing during a first burst at cost 10", () => {
    const { work, runs } = steady(XEON_NODE_24);
    work(64, 4);
    expect(runs.filter(Boolean)).to.eql([64]);
  });

  it("runs no form that the jobs cannot fill", () => {
    const { work, runs } = steady(ZEN_NODE_24);
    work(500, 2);
    expect(runs.map(Boolean)).to.eql(WASM_SHAPES.map(({ lanes }) => lanes <= 2));
  });

  it("finds a form that the engine optimises only after some calls", () => {
    const { work, choice } = rig((index, runs) => XEON_NODE_24[index] / (runs < 5 ? 3 : 1));
    work(2000);
    expect(choice()).to.equal("3 lanes, looped");
  });

  it("widens again when a core that was busy for long has a quiet time, and stays so", () => {
    let speeds = BUSY_XEON;
    const { work, choice } = rig((index) => speeds[index]);
    const choices = [BUSY_XEON, ZEN_NODE_24, BUSY_XEON].map((each) => {
      speeds = each;
      work(5000);
      return choice();
    });
    expect(choices).to.eql(["2 lanes", "4 lanes", "4 lanes"]);
  });

  it("gets over one time that was too good to be true", () => {
    const isLucky = (index, runs) => index === 2 && runs < 3;
    const { work, choice } = rig((index, runs) =>
      isLucky(index, runs) ? 2.7 : ZEN_NODE_20[index],
    );
    const choices = [100, 10_000].map((chunks) => (work(chunks), choice()));
    expect(choices).to.eql(["3 lanes, pinned", "4 lanes, pinned"]);
  });

  it("is not misled by quiet moments that only the form in use has seen", () => {
    let chunks = 0;
    // The core is far quicker for one chunk, which falls in no round.
    const { work, choice } = rig((index) => ZEN_NODE_24[index] * (++chunks === 5 ? 1.3 : 1));
    work(900);
    expect(choice()).to.equal("4 lanes");
  });

  const CLOCKS = {
    "stands still": () => 0,
    "counts whole milliseconds": Math.floor,
    "counts tenths of one": (time) => Math.floor(10 * time) / 10,
  };
  for (const [name, read] of Object.entries(CLOCKS)) {
    it(`keeps the default, and runs no other form, where the clock ${name}`, () => {
      const { work, choice, runs } = rig((index) => XEON_NODE_24[index], read);
      work(500);
      expect([choice(), choice(3)]).to.eql(["4 lanes, pinned", "3 lanes, pinned"]);
      expect(runs.filter(Boolean)).to.eql([500]);
    });
  }

  it("keeps its choice when the clock stops later", () => {
    let isStopped = false;
    const read = (time) => (isStopped ? 0 : time);
    const { work, choice } = rig((index) => ZEN_NODE_24[index], read);
    work(200);
    isStopped = true;
    work(1000);
    expect(choice()).to.equal("4 lanes");
  });

  it("comes within 4% of the best form held fixed, its rounds included, at any speeds", () => {
    const gain = fc.double({ min: 0.9, max: 1.4, noNaN: true });
    const gains = fc.array(gain, { minLength: WASM_SHAPES.length, maxLength: WASM_SHAPES.length });
    fc.assert(
      fc.property(gains, (given) => {
        const speeds = given.map((each, index) => each * Math.sqrt(WASM_SHAPES[index].lanes));
        const { work } = steady(speeds);
        work(8000);
        expect(work(2000) * 0.06 * 16).to.be.above(0.96 * Math.max(...speeds));
      }),
      { numRuns: 10 },
    );
  });
});
