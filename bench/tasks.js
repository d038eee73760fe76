// The timed work, for any runtime. Every answer is checked, and every third password is wrong.
export const PASSWORD = "correct horse";
/** Cost 10, made by bcryptjs. */
export const HASH = "$2b$10$abcdefghijklmnopqrstuu23JPZtHcGhwXSF41f93o/7vBdDut3Xu";

export function check(condition, what) {
  if (!condition) throw new Error(`Wrong result: ${what}`);
}

export async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function attempt(compare, index) {
  const isRight = index % 3 !== 1;
  check((await compare(isRight ? PASSWORD : "wrong horse", HASH)) === isRight, "compare");
}

async function inTurn(compare, count) {
  const ms = await timed(async () => {
    for (let index = 0; index < count; index++) await attempt(compare, index);
  });
  return { ms: ms / count };
}

const IN_FLIGHT_MS = 3000;
const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

export const TASKS = {
  blocking: (library, count) => inTurn(library.compareNow, count),
  oneAtATime: (library, count) => inTurn(library.compare, count),

  async atOnce(library, length) {
    const ms = await timed(() =>
      Promise.all(Array.from({ length }, (_, index) => attempt(library.compare, index))),
    );
    return { rate: (1000 * length) / ms };
  },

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
    const ms = await timed(() => Promise.all(Array.from({ length }, client)));
    await pause();
    clearInterval(timer);
    return { rate: (1000 * started) / ms, stall };
  },

  /** A lone async hash of cost 14 against a blocking one. */
  async yielding({ compare, compareNow }) {
    const dear = HASH.replace("$10$", "$14$");
    const time = (call) =>
      timed(async () => check((await call(PASSWORD, dear)) === false, "cost 14"));
    return { ratio: (await time(compare)) / (await time(compareNow)) };
  },
};
