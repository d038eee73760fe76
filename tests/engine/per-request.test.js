// Requests that are ended at any moment, which a local workerd cannot be made to do.
import { expect } from "chai";
import fc from "fast-check";
import { PerRequest } from "../../src/engine/per-request.ts";
import { handClock, jobMaker, microtasks, recordingKernel } from "../support/by-hand.js";

function rig(onRun) {
  const clock = handClock("timeout");
  const kernel = recordingKernel(4, onRun);
  const runner = new PerRequest(() => kernel, clock);
  const { makeJob, finished } = jobMaker();
  async function request(...costs) {
    const jobs = costs.map((cost) => makeJob(cost));
    for (const job of jobs) runner.add(job);
    await microtasks();
    return jobs;
  }
  return { runner, clock, request, calls: kernel.calls, finished };
}

/** Like workerd, this clock arms a request's next timer only when the one before it has fired. */
function workerdClock() {
  let timers = [];
  const isArmed = (timer) => timers.find(({ request }) => request === timer.request) === timer;
  const clock = {
    request: undefined,
    now: () => 0,
    nextTurn: (then) => timers.push({ request: clock.request, then }),
    end: (ended) => (timers = timers.filter(({ request }) => request !== ended)),
    turn(afterEach = () => {}) {
      for (const timer of timers.filter(isArmed)) {
        timers.splice(timers.indexOf(timer), 1);
        clock.request = timer.request;
        timer.then("timeout");
        afterEach();
      }
    },
  };
  return clock;
}

describe("a scheduler for each request", () => {
  it("shares lanes within a request, and computes nothing of another's", async () => {
    const { clock, request, calls, finished } = rig();
    await request(4, 4, 4);
    await request(4);
    clock.waiting.pop()();
    expect(finished).to.eql([3]);
    clock.run();
    expect(calls.map(({ states }) => states.length)).to.eql([1, 3]);
  });

  it("counts background jobs apart, before and after they start", async () => {
    const { runner, request } = rig();
    const jobs = [true, true, false].map((background) => ({
      ...jobMaker().makeJob(9),
      background,
    }));
    for (const job of jobs) runner.add(job);
    runner.cancel(jobs[0]);
    expect(runner.load()).to.include({ pending: 2, background: 1 });
    await request();
    expect(runner.load()).to.include({ pending: 2, background: 1 });
  });

  it("strands no other job, and frees its places, when a request is ended inside a slice", async () => {
    let isOverLimit = true;
    const { runner, clock, request, finished } = rig(() => {
      if (isOverLimit) throw new Error("CPU limit");
    });
    await request(9, 9);
    await request(9);
    expect(clock.waiting.shift()).to.throw("CPU limit");
    isOverLimit = false;
    expect(runner.load().pending).to.equal(1);
    clock.run();
    expect([finished, runner.load().pending]).to.eql([[2], 0]);
  });

  it("frees the places of a dropped timer once a later call has waited one turn", async () => {
    const { runner, clock, request } = rig();
    await request(9, 9);
    clock.waiting.pop();
    runner.nextTurn(() => {});
    expect(runner.load().pending).to.equal(2);
    clock.turn();
    expect(runner.load().pending).to.equal(0);
  });

  it("counts every hash of a live request, however many timers it has, and no other", async () => {
    const calls = fc.array(fc.record({ request: fc.nat(3), turns: fc.nat(1) }), { minLength: 1 });
    const counts = fc.asyncProperty(calls, async (calls) => {
      const clock = workerdClock();
      const runner = new PerRequest(() => recordingKernel(), clock);
      const { makeJob } = jobMaker();
      let expected = 0;
      const check = () => expect(runner.load().pending).to.equal(expected);
      for (const { request, turns } of calls) {
        clock.request = request;
        runner.add(makeJob(30));
        expected++;
        await microtasks();
        if (turns) clock.turn(check);
      }
      for (let turn = 0; turn < calls.length; turn++) clock.turn(check);

      clock.end(0);
      clock.request = "a later one";
      runner.nextTurn(() => {});
      for (let turn = 0; turn < 2 * calls.length; turn++) clock.turn();
      expected = calls.filter(({ request }) => request !== 0).length;
      check();
    });
    await fc.assert(counts);
  });

  it("frees them with no turn at all, after a silence", async () => {
    const { runner, clock, request } = rig();
    await request(9);
    clock.time += 1001;
    expect(runner.load().pending).to.equal(0);
  });

  it("counts and finishes a request that was only late", async () => {
    const { runner, clock, request, finished } = rig();
    await request(12);
    clock.time += 5000;
    expect(runner.load().pending).to.equal(0);
    clock.turn();
    expect(runner.load()).to.eql({ pending: 1, running: 1, background: 0 });
    clock.run();
    expect(finished).to.eql([0]);
  });

  it("cancels one job of a request", async () => {
    const { runner, clock, request, finished } = rig();
    const [first] = await request(9, 9);
    runner.cancel(first);
    clock.run();
    expect(finished).to.eql([1]);
  });
});
