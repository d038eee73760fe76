import { expect } from "chai";
import fc from "fast-check";
import { Queue } from "../../src/engine/queue.ts";

const step = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(fc.constant("add"), fc.constantFrom(4, 5, 6, 7, 9, 10, 14)) },
  { weight: 5, arbitrary: fc.tuple(fc.constant("take")) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("finish"), fc.nat()) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("giveBack"), fc.nat()) },
  { weight: 1, arbitrary: fc.tuple(fc.constant("cancel"), fc.nat()) },
);
const histories = fc.array(step, { maxLength: 300, size: "max" });

/** Plays any history against a plain list, and shows each take to `check`. */
function forEveryTake(makeCheck) {
  const play = (history, places) => {
    const [queue, waiting, admitted, check] = [new Queue(), [], [], makeCheck()];
    const pull = (list, at) => list.splice(at % list.length, 1)[0];
    function add(job) {
      if (!job) return;
      queue.add(job);
      waiting.push(job);
      waiting.sort((a, b) => a.id - b.id);
    }
    history.forEach(([kind, value], id) => {
      if (kind === "add") add({ id, iterations: 2 ** value });
      if (kind === "finish") pull(admitted, value);
      if (kind === "giveBack") add(pull(admitted, value));
      if (kind === "cancel" && waiting.length > 0) queue.remove(pull(waiting, value));
      if (kind === "take") {
        const job = queue.take(admitted, places);
        check({ job, waiting, admitted, places });
        if (job) admitted.push(pull(waiting, waiting.indexOf(job)));
      }
      expect(queue.size).to.equal(waiting.length);
    });
    expect(queue.jobs()).to.eql(waiting);
  };
  fc.assert(fc.property(histories, fc.constantFrom(1, 2, 4, 8), play));
}

describe("the queue, after any history", () => {
  it("gives jobs of one cost in order of arrival, those that came back too", () => {
    forEveryTake(() => ({ job, waiting }) => {
      if (job) expect(waiting.find((other) => other.iterations === job.iterations)).to.equal(job);
    });
  });

  it("lets only shorter jobs overtake", () => {
    forEveryTake(() => ({ job, waiting }) => {
      const passed = waiting.filter((other) => other.id < job?.id);
      for (const other of passed) expect(other.iterations).to.be.above(job.iterations);
    });
  });

  it("never keeps a job waiting only for far longer ones", () => {
    forEveryTake(() => ({ job, waiting, admitted, places }) => {
      for (const kept of job ? [] : waiting) {
        const comparable = admitted.filter((other) => other.iterations < 8 * kept.iterations);
        expect(comparable.length).to.be.at.least(places);
      }
    });
  });

  it("lets no more work past the oldest job once a quarter of its length has passed", () => {
    forEveryTake(() => {
      let [oldest, passed] = [undefined, 0];
      return ({ job, waiting: [first] }) => {
        if (first !== oldest || job === first) [oldest, passed] = [first, 0];
        if (!job || job === first) return;
        expect(passed).to.be.below(first.iterations / 4);
        passed += job.iterations;
      };
    });
  });

  it("fills no more than its places with jobs of one cost", () => {
    const queue = new Queue();
    const admitted = [];
    for (let id = 0; id < 20; id++) queue.add({ id, iterations: 16 });
    for (let job; (job = queue.take(admitted, 4));) admitted.push(job);
    expect(admitted).to.have.length(4);
  });

  it("lets go of a job that has left, and that job of its neighbours", () => {
    const [queue, jobs] = [new Queue(), [0, 1, 2].map((id) => ({ id, iterations: 16 }))];
    for (const job of jobs) queue.add(job);
    const { link } = jobs[1];
    queue.remove(jobs[1]);
    expect([jobs[1].link, link.previous.job, link.next.job]).to.eql([undefined, jobs[1], jobs[1]]);
    expect(queue.jobs()).to.eql([jobs[0], jobs[2]]);
  });
});
