import { calibrate } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { engine } from "../support/engine.js";
import { codeOf, refusal } from "../support/outcome.js";

/** Calibrates on a made-up machine, whose hashes of cost 10 take each of `times` in turn. */
async function calibrateOn(times, options) {
  let [clock, runs] = [0, 0];
  performance.now = () => clock;
  engine.run = async ({ iterations }) => {
    clock += (times[runs++ % times.length] * iterations) / 2 ** 10;
    return new Uint8Array(24);
  };
  try {
    return await calibrate(options);
  } finally {
    delete performance.now;
    delete engine.run;
  }
}

describe("calibrate", () => {
  const CASES = [
    ["gives the highest cost within 250 ms", [60], undefined, { cost: 12, ms: 240 }],
    ["takes a cost that meets the target exactly", [60], { targetMs: 480 }, { cost: 13, ms: 480 }],
    ["takes none just above it", [60], { targetMs: 479 }, { cost: 12, ms: 240 }],
    ["goes by the fastest of four runs", [500, 90, 70, 30, 1], undefined, { cost: 13, ms: 240 }],
    ["never goes below 10", [900], { targetMs: 1 }, { cost: 10, ms: 900 }],
    ["never goes above 31", [1], { targetMs: 1e12 }, { cost: 31, ms: 2 ** 21 }],
  ];
  for (const [title, times, options, expected] of CASES) {
    it(title, async () => expect(await calibrateOn(times, options)).to.eql(expected));
  }

  it("refuses a clock that stands still, and a bad target", async () => {
    const { code, message } = await refusal(calibrateOn([0]));
    expect([code, message.includes("clock stands still")]).to.eql(["ERR_UNSUPPORTED", true]);
    for (const targetMs of [0, -1, NaN, "250"]) {
      expect(await codeOf(calibrate({ targetMs }))).to.equal("ERR_OPTIONS");
    }
  });

  it("times real hashes", async () => {
    const { cost, ms } = await calibrate({ targetMs: 60_000 });
    expect(cost).to.be.above(10);
    expect(ms).to.be.above(30_000).and.at.most(60_000);
  });
});
