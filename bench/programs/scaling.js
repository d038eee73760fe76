// One measurement of our own scaling, in a process with --expose-gc.
import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import bcryptjs from "bcryptjs";
import { check, timed } from "../tasks.js";

const CHEAP = bcryptjs.hashSync("a", 4);
const compare = async () => check(await bcrypt.compare("a", CHEAP), "cost 4");
const many = (length, start) => Promise.all(Array.from({ length }, start));

function memory() {
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  return { held: heapUsed + arrayBuffers, rss };
}

const MEASUREMENTS = {
  /** What is held after a tenth of the values, and after all. Every fourth one is unreadable. */
  async report(length) {
    const held = [];
    function* values() {
      for (let count = 1; count <= length; count++) {
        yield count % 4 ? CHEAP : `unreadable ${count}`;
        if (count === length / 10 || count === length) held.push(memory().held);
      }
    }
    const ms = await timed(async () => {
      const { formats } = await createPolicy().report(values());
      check(formats.bcrypt === 0.75 * length, "report");
    });
    return { ms, held };
  },

  async queue(length) {
    await many(2000, compare);
    const before = memory();
    let jobs;
    const queueing = await timed(
      () => void (jobs = Array.from({ length }, () => bcrypt.compare("a", CHEAP))),
    );
    const bytes = (memory().held - before.held) / length;
    const draining = await timed(async () =>
      check((await Promise.all(jobs)).every(Boolean), "cost 4"),
    );
    return { microseconds: (1000 * (queueing + draining)) / length, bytes };
  },

  async password(length) {
    // Flat, as text from the network is. Were the buffer freed, a copy could hide in its place.
    globalThis.kept = Buffer.alloc(length, "x");
    const password = globalThis.kept.toString("latin1");
    const stored = bcryptjs.hashSync("x".repeat(72), 10);
    const login = async (text) => check(await bcrypt.compare(text, stored), "a long password");
    for (let warm = 0; warm < 3; warm++) await login("x".repeat(72));
    const peak = process.resourceUsage().maxRSS;
    const ms = await timed(() => login(password));
    return { ms, grownKb: process.resourceUsage().maxRSS - peak };
  },

  /** The memory after each quarter. */
  async inARow(total) {
    const samples = {};
    for (let quarter = 1; quarter <= 4; quarter++) {
      await many(20, async () => {
        for (let done = 0; done < total / 4 / 20; done++) await compare();
      });
      samples[(quarter * total) / 4] = memory();
    }
    return samples;
  },
};

console.log(JSON.stringify(await MEASUREMENTS[process.argv[2]](Number(process.argv[3]))));
