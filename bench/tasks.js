// The timed work, for any runtime. Every answer is checked, and every third password is wrong.
export const PASSWORD = "correct horse";

/** By cost. They were made by bcryptjs. */
export const HASHES = {
  4: "$2b$04$abcdefghijklmnopqrstuujydOTSfIH/d5oUHpsygqV5X9xJLQc6e",
  6: "$2b$06$abcdefghijklmnopqrstuud/5IuQmqhVO0kfNEbHJM.fJkPiliBzC",
  8: "$2b$08$abcdefghijklmnopqrstuubAvJmxpQuyV3jn7x.SUSPxe.DearCPe",
  10: "$2b$10$abcdefghijklmnopqrstuu23JPZtHcGhwXSF41f93o/7vBdDut3Xu",
};
export const HASH = HASHES[10];

export function check(condition, what) {
  if (!condition) throw new Error(`Wrong result: ${what}`);
}

export async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function attempt(compare, index, cost = 10) {
  const isRight = index % 3 !== 1;
  const answer = await compare(isRight ? PASSWORD : "wrong horse", HASHES[cost]);
  check(answer === isRight, "compare");
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const many = (length, start) =>
  Promise.all(Array.from({ length }, (_, index) => start(index)));

const IN_FLIGHT_MS = 1500;
const IMPORTED_HASHES = 2000;

export const TASKS = {
  /** Works until all of our threads are in use, and then with each number of lanes. */
  async warmUp({ compare, status }) {
    const isStarting = ({ threadKernels, maxThreads }) => threadKernels.length < maxThreads;
    do await many(16, (index) => attempt(compare, index, 6));
    while (status && isStarting(status()));
    for (let length = 8; length > 0; length--) {
      await many(length, (index) => attempt(compare, index, 6));
    }
    return {};
  },

  async blocking({ compareNow }, { cost } = {}) {
    return { ms: await timed(() => attempt(compareNow, 0, cost)) };
  },

  /** `ms` is the time of the burst, divided among its calls. */
  async atOnce({ compare }, { length, cost }) {
    const ms = await timed(() => many(length, (index) => attempt(compare, index, cost)));
    return { ms: ms / length };
  },

  eachForm: ({ timeForms }, { kernel, length }) => timeForms(kernel, length),

  status: ({ status }) => status(),

  /** Keeps `length` in flight, and finds the longest gap between two ticks of a 1 ms timer. */
  async inFlight({ compare }, length) {
    let [last, stall, started] = [performance.now(), 0, 0];
    const deadline = last + IN_FLIGHT_MS;
    const timer = setInterval(() => {
      stall = Math.max(stall, performance.now() - last);
      last = performance.now();
    }, 1);
    const client = async () => {
      do await attempt(compare, started++);
      while (performance.now() < deadline);
    };
    const ms = await timed(() => many(length, client));
    await pause(5);
    clearInterval(timer);
    return { rate: (1000 * started) / ms, stall };
  },

  /** Each latency counts from when the call was due, so a frozen thread cannot put calls off. */
  arrivals({ compare }, dueTimes) {
    const started = performance.now();
    return many(dueTimes.length, async (index) => {
      const due = started + dueTimes[index];
      await pause(dueTimes[index]);
      const calledAt = performance.now();
      await attempt(compare, index);
      return performance.now() - Math.min(due, calledAt);
    });
  },

  /** Times logins while the pool is idle, and then during an import that is aborted afterwards. */
  async duringImport({ compare, hash }, count) {
    async function logins() {
      const times = [];
      for (let index = 0; index < count; index++) {
        times.push(await timed(() => attempt(compare, index)));
        await pause(20);
      }
      return times;
    }
    const idle = await logins();
    const stop = new AbortController();
    const options = { background: true, signal: stop.signal };
    const imported = Array.from({ length: IMPORTED_HASHES }, () => hash(PASSWORD, 10, options));
    const busy = await logins();
    stop.abort();
    const done = (await Promise.allSettled(imported)).filter(({ value }) => value).length;
    check(done > 0 && done < IMPORTED_HASHES, "the import ran beside all the logins");
    return { idle, busy };
  },
};
