// The scheduler alone, over a kernel that records its calls. No test here reads a clock.
import { expect } from "chai";
import { keyOf } from "../../src/bcrypt/key.ts";
import { Scheduler } from "../../src/engine/scheduler.ts";
import { times, until } from "../support/outcome.js";

function rig(onRun = () => {}) {
  const [calls, finished] = [[], []];
  const run = (states, iterations) => {
    calls.push({ states, iterations });
    onRun();
  };
  const scheduler = new Scheduler(() => ({ lanes: 4, chunk: 16, run }));
  let nextId = 0;
  function add(cost) {
    const job = { id: nextId++, iterations: 2 ** cost, salt: new Uint8Array(16) };
    job.key = keyOf("secret", "2b");
    job.done = new Promise((resolve) => (job.onDigest = () => resolve(finished.push(job.id))));
    scheduler.add(job);
    return job;
  }
  return { scheduler, add, calls, finished };
}

const all = (jobs) => Promise.all(jobs.map(({ done }) => done));

describe("the scheduler", () => {
  it("runs a lone job at the next turn, in one lane", async () => {
    const { add, calls, finished } = rig();
    add(6);
    await new Promise(setImmediate);
    expect(calls[0].states).to.have.length(1);
    await until(() => finished.length === 1);
    expect(calls.map(({ iterations }) => iterations)).to.eql([16, 16, 16, 16]);
  });

  it("shares lanes between costs, and refills them between chunks", async () => {
    const { add, calls } = rig();
    await all([6, 4, 5, 6, 5].map(add));
    expect(calls.map(({ states }) => states.length)).to.eql([4, 4, 3, 2]);
  });

  it("finishes jobs of one cost in the order they came", async () => {
    const { add, finished } = rig();
    await all(times(50, () => add(7)));
    expect(finished).to.eql(times(50, Number));
  });

  it("lets a cost-10 job past cost-20 jobs that fill the lanes", async () => {
    const { scheduler, add, calls, finished } = rig();
    const dear = times(6, () => add(20));
    await until(() => calls.length > 0);
    const cheap = add(10);
    await cheap.done;
    expect(finished).to.eql([cheap.id]);
    for (const job of dear) scheduler.cancel(job);
  });

  it("does not starve a dear job under a stream of cheap ones", async () => {
    const { add, finished } = rig();
    const jobs = [add(9), ...times(400, () => add(4))];
    await all(jobs);
    expect(finished.indexOf(0)).to.be.below(200);
  });

  it("bounds the work between two timers, however many jobs wait", async () => {
    let [sinceTimer, most] = [0, 0];
    const { add } = rig(() => {
      most = Math.max(most, ++sinceTimer);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    });
    const timer = setInterval(() => (sinceTimer = 0), 1);
    await all(times(100, () => add(6)));
    clearInterval(timer);
    expect(most).to.be.within(1, 5); // 10 ms of this kernel's 2 ms chunks.
  });

  it("ends slices where the clock stands still", async () => {
    const { add, calls } = rig();
    performance.now = () => 0;
    try {
      const job = add(12);
      await new Promise(setImmediate);
      expect(calls.length).to.be.within(1, 10);
      await job.done;
    } finally {
      delete performance.now;
    }
  });

  it("wipes a cancelled job's state, and gives its lane to the next", async () => {
    const { scheduler, add, calls, finished } = rig();
    const jobs = times(5, () => add(11));
    await new Promise(setImmediate);
    scheduler.cancel(jobs[0]);
    expect(calls[0].states.map((state) => state.some(Boolean))).to.eql([false, true, true, true]);
    await all(jobs.slice(1));
    expect(finished).to.eql([1, 2, 3, 4]);
  });
});
