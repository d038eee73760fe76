// Work that is not bcrypt runs in slices. A made-up clock shows how long each one is.
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { times } from "../support/outcome.js";

/** How many values one of several reports counts in each turn, if each value takes `ms`. */
async function slicesOf({ reports = 1, length, ms }) {
  let [clock, turn, isDone] = [0, 0, false];
  const tick = () => isDone || (turn++, setImmediate(tick));
  const counts = new Map();
  function* values(at) {
    for (let count = 0; count < length; count++) {
      if (at === 0) counts.set(turn, (counts.get(turn) ?? 0) + 1);
      clock += ms;
      yield null;
    }
  }
  performance.now = () => clock;
  tick();
  try {
    await Promise.all(times(reports, (at) => createPolicy().report(values(at))));
  } finally {
    isDone = true;
    delete performance.now;
  }
  expect([...counts.keys()][0], "the first turn").to.be.above(1);
  return [...counts.values()];
}

describe("a report lets the event loop turn", () => {
  it("every 512 values, where the clock stands still", async () => {
    expect(await slicesOf({ length: 1100, ms: 0 })).to.eql([512, 512, 76]);
  });

  it("every 2 ms, which several reports share", async () => {
    const alone = { length: 16, ms: 0.25 };
    expect(await slicesOf(alone)).to.eql([8, 8]);
    expect(await slicesOf({ ...alone, reports: 2 })).to.eql([4, 4, 4, 4]);
    expect(await slicesOf(alone)).to.eql([8, 8]);
  });
});
