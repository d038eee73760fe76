// The scheduler alone, over a kernel that records its calls. No test here reads a real clock.
import { expect } from "chai";
import fc from "fast-check";
import { Scheduler, SliceTimer } from "../../src/engine/scheduler.ts";
import { handClock, jobMaker, recordingKernel } from "../support/by-hand.js";
import { times } from "../support/outcome.js";

/** By default the clock stands still, and a slice is 100 iterations. */
function rig({ lanes = 4, iterationMs = 0, shortestMs = 5 } = {}) {
  const clock = handClock();
  const kernel = recordingKernel(lanes, (iterations) => (clock.time += iterations * iterationMs));
  const scheduler = new Scheduler(() => kernel, clock, new SliceTimer(shortestMs));
  const { makeJob, finished } = jobMaker();
  function add(cost, onDone, background = false) {
    const job = { ...makeJob(cost, onDone), background };
    scheduler.add(job);
    return job;
  }
  return { scheduler, clock, add, calls: kernel.calls, finished };
}

describe("the scheduler", () => {
  it("runs a lone job at the next turn, in one lane", () => {
    const { add, clock, calls, finished } = rig();
    add(6);
    expect(calls).to.eql([]);
    clock.turn();
    expect(calls.map(({ states, iterations }) => [states.length, iterations])).to.eql(
      times(4, () => [1, 16]),
    );
    expect(finished).to.eql([0]);
  });

  it("shares lanes between costs, and refills them between chunks", () => {
    const { add, clock, calls } = rig();
    for (const cost of [6, 4, 5, 6, 5]) add(cost);
    clock.run();
    expect(calls.map(({ states }) => states.length)).to.eql([4, 4, 3, 2]);
  });

  it("finishes jobs of one cost in the order they came", () => {
    const { add, clock, finished } = rig();
    times(50, () => add(7));
    clock.run();
    expect(finished).to.eql(times(50, Number));
  });

  it("lets a cost-10 job past cost-20 jobs that fill the lanes", () => {
    const { add, clock, finished } = rig();
    times(6, () => add(20));
    clock.turn();
    const cheap = add(10);
    clock.run(() => finished.length > 0);
    expect(finished).to.eql([cheap.id]);
  });

  const MIXES = [
    { clients: [5, 6], stream: 9, share: 0.4 },
    { clients: [4, 7], stream: 10, share: 0.7 },
    { clients: [9], stream: 5, share: 0.7 },
  ];
  for (const lanes of [1, 4]) {
    for (const { clients, stream, share } of MIXES) {
      it(`keeps up with cost ${stream} as ${100 * share}% of the work, beside tireless clients at ${clients}, in ${lanes} lanes`, () => {
        const { add, clock } = rig({ lanes });
        const backlogs = [];
        let [backlog, owed] = [0, 0];
        function client(cost) {
          add(cost, () => {
            owed += (2 ** cost * share) / (1 - share);
            for (; owed >= 2 ** stream; owed -= 2 ** stream) {
              backlogs.push(++backlog * 2 ** stream);
              add(stream, () => backlog--);
            }
            client(cost);
          });
        }
        times(24, (at) => client(clients[at % clients.length]));
        // Long enough for every client to have had many turns.
        const total = stream > clients[0] ? 400 : 8000;
        clock.run(() => backlogs.length >= total);
        const [early, late] = [backlogs.slice(0, total / 2), backlogs.slice(total / 2)];
        expect(Math.max(...late)).to.be.at.most(1.2 * Math.max(...early));
      });
    }
  }

  it("ends a slice when its time is up, however many jobs wait", () => {
    const { add, clock, calls } = rig({ iterationMs: 1 / 8 });
    times(100, () => add(6));
    clock.turn();
    expect(calls).to.have.length(3);
  });

  it("ends slices where the clock stands still", () => {
    const { add, clock, calls } = rig();
    add(12);
    clock.turn();
    expect(calls).to.have.length(7);
  });

  it("reports a job's progress every 100 ms", () => {
    const { add, clock } = rig({ iterationMs: 1 / 8, shortestMs: 2 });
    const reports = [];
    add(12).onProgress = (fraction) => reports.push([clock.time, fraction]);
    clock.run();
    expect(reports).to.eql([100, 200, 300, 400, 500].map((ms) => [ms, ms / 512]));
  });

  const done = (calls) => calls.splice(0).reduce((sum, { iterations }) => sum + iterations, 0);

  it("computes for a quarter of a millisecond in each turn of a loop that is not busy", () => {
    const { add, clock, calls } = rig({ iterationMs: 0.06, shortestMs: 0 });
    add(12);
    const inTurns = times(600, (turn) => {
      clock.time += turn === 500 ? 50 : 0.1; // One stall does not starve it.
      clock.turn();
      return done(calls);
    });
    expect(new Set(inTurns)).to.eql(new Set([5]));
  });

  it("gets 40% of the thread or more, however the rest of the loop's work is spread", () => {
    const turns = fc.array(fc.constantFrom(0, 0.1, 1, 5, 20, 60), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(turns, (turnsMs) => {
        const { add, clock, finished } = rig({ iterationMs: 0.06, shortestMs: 0 });
        add(13);
        for (let turn = 0; finished.length === 0; turn++) {
          clock.time += turnsMs[turn % turnsMs.length];
          clock.turn();
        }
        expect((0.06 * 2 ** 13) / clock.time).to.be.at.least(0.4);
      }),
      { numRuns: 40 },
    );
  });

  it("makes up for at most 100 ms of a freeze, and is brief again afterwards", () => {
    const { add, clock, calls } = rig({ iterationMs: 1 / 16, shortestMs: 0 });
    add(14);
    clock.time += 6000;
    expect(times(2, () => (clock.turn(), done(calls)))).to.eql([1600, 5]);
  });

  it("gives a cancelled job's lane to the next", () => {
    const { scheduler, add, clock, finished } = rig();
    const jobs = times(5, () => add(11));
    clock.turn();
    scheduler.cancel(jobs[0]);
    expect(scheduler.load()).to.include({ running: 3, pending: 4 });
    clock.run();
    expect(finished).to.eql([1, 2, 3, 4]);
  });

  it("surrenders background jobs first, and then its newest", () => {
    const { scheduler, add, clock, finished } = rig();
    add(9, undefined, true);
    times(6, () => add(9));
    clock.turn();
    const surrendered = (keep) => scheduler.removeExcess(keep).map(({ id }) => id);
    expect([7, 6, 5, 1].map(surrendered)).to.eql([[], [0], [6], [2, 3, 4, 5]]);
    clock.run();
    expect(finished).to.eql([1]);
  });

  for (const [logins, inUse] of [4, 2, 3, 4, 4, 4].entries()) {
    it(`gives ${logins} logins their lanes at once during an import, and uses ${inUse}`, () => {
      const { scheduler, add, clock, calls, finished } = rig();
      times(20, () => add(9, undefined, true));
      clock.turn();
      const jobs = times(logins, () => add(9));
      clock.turn();
      const { states } = calls.at(-1);
      expect(states).to.have.length(inUse);
      expect(states).to.include.members(jobs.slice(0, 4).map(({ checkpoint }) => checkpoint.state));
      expect(scheduler.load()).to.eql({ running: inUse, pending: 20 + logins, background: 20 });
      clock.run();
      expect(finished).to.have.members(times(20 + logins, Number));
    });
  }

  it("gives each job exactly its iterations, whatever comes between", () => {
    const step = fc.tuple(fc.integer({ min: 4, max: 9 }), fc.boolean(), fc.nat(2), fc.boolean());
    fc.assert(
      fc.property(fc.array(step, { maxLength: 12 }), fc.constantFrom(1, 4), (steps, lanes) => {
        const { scheduler, add, clock, calls, finished } = rig({ lanes });
        const jobs = steps.map(([cost, background, turns, isMoved]) => {
          const job = add(cost, undefined, background);
          times(turns, clock.turn);
          if (isMoved) for (const moved of scheduler.removeExcess(1)) scheduler.add(moved);
          return job;
        });
        clock.run();
        expect(finished).to.have.members(jobs.map(({ id }) => id));
        for (const { checkpoint, iterations } of jobs) {
          const own = calls.filter(({ states }) => states.includes(checkpoint.state));
          expect(own.reduce((sum, call) => sum + call.iterations, 0)).to.equal(iterations);
        }
      }),
      { numRuns: 40 },
    );
  });
});
