// The pool alone, over threads that the test plays.
import { expect } from "chai";
import { keyOf } from "../../src/bcrypt/key.ts";
import { Pool } from "../../src/engine/pool.ts";
import { DEFAULTS } from "../../src/engine/settings.ts";
import { times } from "../support/outcome.js";

async function settle() {
  for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
}

function rig(cores) {
  const [threads, local, delivered] = [[], [], []];
  const start = (reply, end) => {
    const thread = { reply, end, requests: [], held: false, stopped: false };
    threads.push(thread);
    return {
      post: (request, transfer) => thread.requests.push({ ...request, transfer }),
      hold: (busy) => (thread.held = busy),
      stop: () => (thread.stopped = true),
    };
  };
  const pool = new Pool(
    { cores: () => cores, start },
    { add: (job) => local.push(job.id) },
    DEFAULTS,
  );
  let nextId = 0;
  function add(count, cost = 10) {
    times(count, () => {
      const [id, key] = [nextId++, keyOf("x".repeat(500), "2b")];
      const onDigest = () => delivered.push(id);
      pool.add({ id, iterations: 2 ** cost, salt: new Uint8Array(16), key, onDigest });
    });
    return settle();
  }
  const ids = () => threads.map(({ requests }) => requests.map(({ id }) => id));
  return { pool, add, threads, ids, local, delivered };
}

describe("the pool", () => {
  it("starts no thread for a one-off hash, and one for the next", async () => {
    const { add, ids, local } = rig(4);
    await add(1);
    expect([local, ids()]).to.eql([[0], []]);
    await add(1);
    expect([local, ids()]).to.eql([[0], [[1]]]);
  });

  it("gives work to an idle thread before it shares lanes", async () => {
    const { add, ids } = rig(3);
    await add(4);
    expect(ids()).to.eql([[0, 3], [1], [2]]);
  });

  it("starts at most 8 threads by default, and keeps the rest waiting", async () => {
    const { pool, add, ids } = rig(64);
    await add(200);
    expect(ids().map(({ length }) => length)).to.eql(times(8, () => 8));
    expect(pool.running).to.equal(32);
  });

  it("sends 72 bytes of a password, and keeps no copy of what it sends", async () => {
    const { add, threads } = rig(1);
    await add(2);
    const [{ key, transfer }] = threads[0].requests;
    expect(transfer).to.equal(key.buffer);
    expect(transfer.byteLength).to.equal(72);
  });

  it("holds the process only while a thread has a job", async () => {
    const { add, threads } = rig(1);
    await add(2);
    const held = [0, 1].map((id) => (threads[0].reply({ type: "digest", id }), threads[0].held));
    expect(held).to.eql([true, false]);
  });

  it("keeps a thread that says it is idle while a job is on its way", async () => {
    const { add, threads } = rig(1);
    await add(1, 12);
    threads[0].reply({ type: "idle" });
    expect(threads[0].stopped).to.equal(false);
    threads[0].reply({ type: "digest", id: 0 });
    threads[0].reply({ type: "idle" });
    expect(threads[0].stopped).to.equal(true);
  });

  it("answers once when a thread that was given up still replies", async () => {
    const { add, threads, ids, delivered } = rig(1);
    await add(2);
    threads[0].end("an error");
    threads[0].end("and then its exit");
    await settle();
    expect(ids()).to.eql(times(2, () => [0, 1]));
    for (const thread of threads) for (const id of [0, 1]) thread.reply({ type: "digest", id });
    expect(delivered).to.eql([0, 1]);
  });
});
