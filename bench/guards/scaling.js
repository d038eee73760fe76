import { inOwnProcess, interleave } from "../contest.js";
import { atMost, byName, figure, median, ratio, seriesOf, spread } from "../report.js";

const inFreshProcess = (...args) => inOwnProcess("scaling.js", args, { flags: ["--expose-gc"] });
const sizes = (rounds, name, ...both) =>
  interleave(rounds, both, (size) => inFreshProcess(name, size), { warmUp: false });

export async function measure() {
  const queue = await sizes(1, "queue", "10000", "100000");
  const [time, bytes] = [seriesOf(queue, "microseconds"), seriesOf(queue, "bytes")];
  const password = await sizes(3, "password", "72", "100000000");
  const [ms, grown] = [seriesOf(password, "ms"), seriesOf(password, "grownKb")];
  const after = await inFreshProcess("inARow", "200000");

  return {
    title: "Scaling",
    tables: [
      byName("Cost-4 jobs queued", Object.keys(queue), {
        "A job, µs": (size) => spread(time[size]),
        "A waiting job, bytes": (size) => spread(bytes[size]),
      }),
      byName("Password bytes", Object.keys(password), {
        "A compare, ms": (size) => spread(ms[size]),
        "Growth of peak memory, kB": (size) => spread(grown[size]),
      }),
      byName("Cost-4 hashes done, 20 at a time", Object.keys(after), {
        "Heap and buffers, MB": (count) => figure(after[count].held / 1e6),
        "Resident, MB": (count) => figure(after[count].rss / 1e6),
      }),
    ],
    targets: [
      atMost("Time a job, 100,000 queued × 10,000 queued", ratio(time[100000], time[10000]), 1.3),
      atMost("Bytes a waiting job", median(bytes[100000]), 2000),
      atMost("A 100 MB password's time, × a short one's", ratio(ms[100000000], ms[72]), 1.05),
      atMost(
        "A 100 MB password's extra peak memory, MB",
        (median(grown[100000000]) - median(grown[72])) / 1000,
        1,
      ),
      // V8 is still growing its young generation during the first half.
      atMost(
        "Resident memory after 200,000 hashes, × after 100,000",
        after[200000].rss / after[100000].rss,
        1.1,
      ),
    ],
  };
}
