// The pool alone, over threads that the test plays.
import { expect } from "chai";
import { Scheduler } from "../../src/engine/scheduler.ts";
import { Pool } from "../../src/engine/threads/pool.ts";
import { handClock, jobMaker, microtasks, recordingKernel } from "../support/by-hand.js";
import { times } from "../support/outcome.js";

function rig(count, capacity = {}) {
  const threads = [];
  const timers = new Set();
  const measures = [];
  const host = {
    capacity(running) {
      measures.push(running);
      return { safe: { count: Infinity }, suggested: { count }, byCpu: count, ...capacity };
    },
    after(ms, then) {
      const timer = { dueAt: clock.time + ms, then };
      timers.add(timer);
      return () => timers.delete(timer);
    },
    start(reply, end) {
      const thread = { reply, end, requests: [], messages: 0, held: false, stopped: false };
      thread.sent = (kind) => thread.requests.filter(({ type }) => type === kind);
      threads.push(thread);
      return {
        post(request, transfer) {
          thread.messages++;
          for (const each of request.jobs ?? [{}])
            thread.requests.push({ ...request, ...each, transfer });
        },
        keepAlive: (busy) => (thread.held = busy),
        stop: () => (thread.stopped = true),
      };
    },
  };
  // The calling thread has a clock of its own, so that it computes only when a test lets it.
  const [clock, localClock] = [handClock(), handClock()];
  clock.detached = queueMicrotask;
  const kernel = recordingKernel();
  const local = new Scheduler(() => kernel, localClock);
  const settings = {};
  const pool = new Pool(host, local, clock, settings);
  const { makeJob, finished } = jobMaker();

  async function settle() {
    await microtasks();
    clock.run();
    await microtasks();
  }
  /** The timers that are due fire only at its end, as after a blocked loop. */
  function pass(ms) {
    clock.time += ms;
    const due = [...timers].filter(({ dueAt }) => dueAt <= clock.time);
    for (const timer of due) if (timers.delete(timer)) timer.then();
    return settle();
  }
  function add(jobs, cost = 10, background = false) {
    times(jobs, () => pool.add({ ...makeJob(cost), background }));
    return settle();
  }
  function ready(which = threads, lanes = 4) {
    const kernel = { name: lanes > 1 ? "wasm" : "js", lanes };
    for (const thread of which) thread.reply({ type: "ready", kernel });
    return settle();
  }
  function deliver(thread, ...jobs) {
    for (const id of jobs) thread.reply({ type: "digest", id });
    return settle();
  }
  const ids = () => threads.map(({ sent }) => sent("add").map(({ id }) => id));
  const computeHere = () => localClock.run();
  return {
    pool,
    pass,
    measures,
    makeJob,
    localClock,
    calls: kernel.calls,
    settings,
    threads,
    add,
    ready,
    deliver,
    settle,
    ids,
    computeHere,
    finished,
  };
}

describe("the pool", () => {
  it("starts no thread for a first hash of any cost, and one for the next, however late", async () => {
    const { add, pass, threads, measures, computeHere, finished } = rig(4);
    await add(1, 14);
    computeHere();
    expect([finished, threads, measures]).to.eql([[0], [], []]);
    await pass(3_600_000);
    await add(1);
    expect(threads).to.have.length(1);
  });

  it("counts a sync hash as the first, and starts no thread for sync ones alone", async () => {
    const { pool, add, threads } = rig(4);
    times(3, () => pool.countHash());
    await add(0);
    expect(threads).to.eql([]);
    await add(1);
    expect(threads).to.have.length(1);
  });

  for (const [where, capacity, kept] of [
    ["", {}, 1],
    [", unless it is in a sandbox", { sandboxed: true }, 0],
  ]) {
    it(`keeps one idle thread for good${where}`, async () => {
      const { pool, add, ready, deliver, threads } = rig(3, capacity);
      await add(3, 17);
      await ready();
      for (const thread of threads) await deliver(thread, 0, 1, 2);
      for (const thread of [...threads, ...threads]) thread.reply({ type: "idle" });
      expect(pool.status({}).threads).to.equal(kept);
      expect(threads.some(({ held }) => held)).to.equal(false);
    });
  }

  it("gives a lone call to the kept thread, and measures the room again only to grow", async () => {
    const { add, ready, deliver, threads, measures, ids, computeHere, calls } = rig(4);
    await add(1);
    computeHere();
    await add(1);
    await ready();
    await deliver(threads[0], 1);
    threads[0].reply({ type: "idle" });
    calls.length = 0;
    await add(1);
    computeHere();
    expect([ids(), calls, measures]).to.eql([[[1, 2]], [], [0]]);
    await add(1);
    expect(measures).to.eql([0, 1]);
  });

  it("does not give up a starting thread because the loop was blocked", async () => {
    const { pool, pass, add, ready } = rig(1);
    await add(2);
    await pass(6000);
    await add(1);
    await pass(6000);
    expect(pool.status({})).to.include({ threads: 1, threadDeaths: 0 });
    await ready();
    for (let second = 0; second < 10; second++) await pass(1000);
    expect(pool.status({})).to.include({ threads: 1, threadDeaths: 0 });
  });

  it("touches none of a long queue when threads come, die or are turned off", async () => {
    const { pool, settings, makeJob, pass, settle, ready, threads, localClock } = rig(2);
    const touched = new Set();
    const spy = { get: (job, key) => (touched.add(job.id), job[key]) };
    times(10_000, () => pool.add(new Proxy(makeJob(10), spy)));
    touched.clear();
    await settle();
    localClock.turn();
    await ready();
    for (const thread of threads) thread.end("killed");
    await settle();
    localClock.turn();
    await pass(1000);
    await ready(threads.slice(2));
    settings.threads = 0;
    pool.applySettings(true);
    await settle();
    expect(touched.size).to.be.within(16, 20);
  });

  it("gives no job to a thread that is not ready, and waits for none", async () => {
    const { pool, pass, add, threads, ids, computeHere, finished } = rig(2);
    await add(6, 12);
    computeHere();
    expect([ids(), finished]).to.eql([[[], []], times(6, Number)]);
    expect(threads.map(({ held }) => held)).to.eql([false, false]);
    await pass(1001);
    await add(1);
    for (let second = 0; second < 4; second++) await pass(1000);
    expect(pool.status({})).to.include({
      threads: 0,
      threadFallback: "a thread started, but never became ready",
    });
    expect(threads.map(({ stopped }) => stopped)).to.eql([true, true]);
  });

  it("gives work to an idle thread before it shares lanes", async () => {
    const { add, ready, ids } = rig(3);
    await add(4);
    await ready();
    expect(
      ids()
        .map(({ length }) => length)
        .sort(),
    ).to.eql([1, 1, 2]);
  });

  it("takes each thread's lanes from the thread, and keeps the rest waiting", async () => {
    const { pool, add, ready, threads, ids } = rig(2);
    await add(200);
    await ready([threads[0]], 4);
    await ready([threads[1]], 1);
    expect(ids().map(({ length }) => length)).to.eql([8, 2]);
    expect(pool.load()).to.eql({ running: 5, pending: 200, background: 0 });
    expect(pool.status({}).threadKernels).to.eql(["wasm", "js"]);
  });

  it("moves jobs that wait on one thread to another that idles", async () => {
    const { add, ready, settle, threads, ids } = rig(2);
    await add(7);
    await ready([threads[0]]);
    expect(threads[0].sent("recall")).to.eql([]);
    await ready([threads[1]]);
    expect(threads[0].sent("recall")).to.have.length(1);
    threads[0].reply({ type: "returned", jobs: [{ id: 4 }, { id: 5 }, { id: 6 }] });
    await settle();
    expect(ids()).to.eql([times(7, Number), [4, 5, 6]]);
    expect(threads[0].sent("recall")).to.have.length(1);
  });

  it("hands a job to a thread with the work that was done on it", async () => {
    const { add, ready, threads, localClock, calls } = rig(1);
    await add(2);
    times(120, localClock.turn);
    await ready();
    const [{ checkpoint, transfer }] = threads[0].sent("add");
    expect(checkpoint.remaining).to.equal(1024 - 600);
    expect([checkpoint.state.some(Boolean), calls[0].states[0].some(Boolean)]).to.eql([
      true,
      false,
    ]);
    expect(transfer).to.include(checkpoint.state.buffer);
  });

  it("wipes the state of a job that comes back after it was cancelled", async () => {
    const { add, ready, threads } = rig(1);
    await add(2);
    await ready();
    const state = Int32Array.of(1, 2);
    threads[0].reply({ type: "returned", jobs: [{ id: 99, checkpoint: { state, remaining: 1 } }] });
    expect(state).to.eql(Int32Array.of(0, 0));
  });

  it("sends logins past background jobs at once, each to a thread of its own", async () => {
    const { pool, add, ready, ids } = rig(2);
    await add(2000, 10, true);
    await ready();
    expect(pool.load()).to.eql({ running: 8, pending: 2000, background: 2000 });
    await add(2);
    expect(ids().map((sent) => sent.slice(8))).to.have.deep.members([[2000], [2001]]);
    expect(pool.load()).to.eql({ running: 4, pending: 2002, background: 2000 });
  });

  it("moves background jobs that wait behind logins to a thread that idles", async () => {
    const { add, ready, settle, threads, ids } = rig(2);
    await add(4);
    await add(2, 10, true);
    await ready([threads[0]]);
    await ready([threads[1]]);
    expect(threads[0].sent("recall")).to.have.length(1);
    threads[0].reply({ type: "returned", jobs: [{ id: 4 }, { id: 5 }] });
    await settle();
    expect(ids()[1]).to.eql([4, 5]);
  });

  it("counts each thread's death once, and not the end of an idle one", async () => {
    const { pool, add, ready, deliver, threads } = rig(2);
    await add(2);
    await ready();
    for (const thread of threads) await deliver(thread, 0, 1);
    threads[0].reply({ type: "idle" });
    threads[0].end("it was told to");
    expect(pool.status({}).threadDeaths).to.equal(0);
    threads[1].end("an error");
    threads[1].end("and then its exit");
    expect(pool.status({}).threadDeaths).to.equal(1);
  });

  it("sends a burst in one message", async () => {
    const { add, ready, threads } = rig(1);
    await add(2);
    await ready();
    const before = threads[0].messages;
    await add(4);
    expect([threads[0].sent("add").length, threads[0].messages - before]).to.eql([6, 1]);
  });

  it("sends 72 bytes of a password, and keeps no copy of what it sends", async () => {
    const { add, ready, threads } = rig(1);
    await add(2);
    await ready();
    const [{ key, transfer }] = threads[0].sent("add");
    expect(transfer).to.include(key.buffer);
    expect(key.buffer.byteLength).to.equal(72);
  });

  it("holds the process only while a thread has a job", async () => {
    const { add, ready, threads } = rig(1);
    await add(2);
    await ready();
    const held = [0, 1].map((id) => (threads[0].reply({ type: "digest", id }), threads[0].held));
    expect(held).to.eql([true, false]);
  });

  it("keeps a thread that says it is idle while a job is on its way", async () => {
    const { add, ready, deliver, threads } = rig(2);
    await add(2);
    await ready();
    threads[0].reply({ type: "idle" });
    expect(threads[0].stopped).to.equal(false);
    await deliver(threads[0], 0, 1);
    threads[0].reply({ type: "idle" });
    expect(threads[0].stopped).to.equal(true);
  });

  it("answers once when a thread that was given up still replies", async () => {
    const { add, ready, deliver, threads, computeHere, finished } = rig(1);
    await add(2);
    await ready();
    threads[0].end("an error");
    threads[0].end("and then its exit");
    await deliver(threads[0], 0, 1);
    expect(finished).to.eql([]);
    computeHere();
    expect(finished).to.eql([0, 1]);
  });

  it("keeps the order of arrival of jobs from several dead threads", async () => {
    const { add, ready, settle, threads, computeHere, finished } = rig(3);
    await add(40);
    await ready();
    for (const at of [1, 0, 2]) threads[at].end("killed");
    await settle();
    computeHere();
    expect(finished).to.eql(times(40, Number));
  });

  it("tries threads again, with no new call, after a pause that doubles up to a minute", async () => {
    const { pool, pass, add, threads } = rig(1);
    await add(2);
    for (const seconds of [1, 2, 4, 8, 16, 32, 60, 60]) {
      const { length } = threads;
      threads.at(-1).end(new Error("EMFILE"));
      await pass(1000 * seconds - 1);
      await add(2);
      expect([threads.length, pool.status({}).threadFallback]).to.eql([
        length,
        "a thread died: EMFILE",
      ]);
      await pass(1);
      expect(threads).to.have.length(length + 1);
    }
  });

  it("forgets old failures once a thread has worked well", async () => {
    const { pool, pass, add, ready, deliver, threads } = rig(1);
    await add(64);
    threads[0].end("killed");
    await pass(1000);
    await add(1);
    await ready([threads[1]]);
    expect(pool.status({}).threadFallback).to.equal(null);
    for (let id = 0; id < 64; id++) await deliver(threads[1], id);
    threads[1].end("killed");
    await pass(1000);
    await add(1);
    expect(threads).to.have.length(3);
  });

  it("lets no setting start more threads than are safe", async () => {
    const { pool, settings, add, threads } = rig(2, { safe: { count: 3, reason: "a limit" } });
    expect(pool.status({})).to.include({ maxThreads: 2, threadFallback: null });
    settings.threads = 8;
    await add(20);
    expect(threads).to.have.length(3);
    expect(pool.status({})).to.include({ maxThreads: 3, threadFallback: "a limit" });
  });

  for (const requested of [undefined, 2]) {
    it(`starts threads in a sandbox only after much work, with BCRYPT_THREADS=${requested}`, async () => {
      const { pool, add, threads } = rig(2, { sandboxed: true, requested });
      await add(127);
      expect(threads).to.eql([]);
      expect(pool.status({}).threadFallback).to.match(/^in a sandbox/);
      await add(1);
      expect(threads.map(({ sent }) => sent("use")[0].idleMs)).to.eql([10_000, 10_000]);
    });
  }

  it("starts threads at once for `configure` in a sandbox, and lets them idle only briefly", async () => {
    const { settings, add, threads } = rig(2, { sandboxed: true });
    settings.threads = 2;
    await add(2);
    expect(threads.map(({ sent }) => sent("use")[0].idleMs)).to.eql([100, 100]);
  });

  it("measures the room again while a lack of memory holds it below the cores", async () => {
    for (const [byCpu, later] of [
      [2, []],
      [4, [2]],
    ]) {
      const { add, measures } = rig(2, { byCpu });
      await add(20);
      measures.length = 0;
      await add(1);
      expect(measures).to.eql(later);
    }
  });
});
