// The scheduler alone, over a kernel that records its calls. No test here reads a real clock.
import { expect } from "chai";
import { Scheduler } from "../../src/engine/scheduler.ts";
import { handClock, jobMaker, recordingKernel } from "../support/by-hand.js";
import { times } from "../support/outcome.js";

function rig({ lanes = 4, chunkMs = 0 } = {}) {
  const clock = handClock();
  const kernel = recordingKernel(lanes, () => (clock.time += chunkMs));
  const scheduler = new Scheduler(() => kernel, clock);
  const { makeJob, finished } = jobMaker();
  function add(cost, onDone) {
    const job = makeJob(cost, onDone);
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

  it("ends a slice after 5 ms, however many jobs wait", () => {
    const { add, clock, calls } = rig({ chunkMs: 2 });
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

  it("wipes a cancelled job's state, and gives its lane to the next", () => {
    const { scheduler, add, clock, calls, finished } = rig();
    const jobs = times(5, () => add(11));
    clock.turn();
    scheduler.cancel(jobs[0]);
    expect(calls[0].states.map((state) => state.some(Boolean))).to.eql([false, true, true, true]);
    clock.run();
    expect(finished).to.eql([1, 2, 3, 4]);
  });

  it("surrenders its newest jobs, but none that is far along", () => {
    const { scheduler, add, clock, finished } = rig();
    for (const cost of [7, 9, 9, 9, 9, 9]) add(cost);
    clock.turn();
    const surrendered = (keep) => scheduler.surrender(keep).map(({ id }) => id);
    expect([surrendered(6), surrendered(5), surrendered(0)]).to.eql([[], [5], [1, 2, 3, 4]]);
    clock.run();
    expect(finished).to.eql([0]);
  });
});
