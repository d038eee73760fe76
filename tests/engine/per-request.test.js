// Requests that are ended at any moment, which a local workerd cannot be made to do.
import { expect } from "chai";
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

  it("frees the places of a dropped timer one turn after they are counted", async () => {
    const { runner, clock, request } = rig();
    await request(9, 9);
    clock.waiting.pop();
    expect([runner.load().pending, runner.load().pending]).to.eql([2, 2]);
    expect(clock.waiting).to.have.length(1);
    clock.turn();
    expect(runner.load().pending).to.equal(0);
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
