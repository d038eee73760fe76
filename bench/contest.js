// Interleaving: every contestant runs once in each round, so a slow minute slows them all.
import { createInterface } from "node:readline";
import { OFFLINE } from "../tests/matrix/support/tools.js";
import { fromRoot } from "../tests/support/paths.js";
import { start, succeed } from "../tests/support/process.js";
import { THREADS, onOneCore } from "./machine.js";
import { seriesOf } from "./report.js";

const program = (name) => fromRoot("bench/programs", name);

/** The environment that gives us and the addons the same number of threads. */
export function withThreads(count = THREADS) {
  return { BCRYPT_THREADS: String(count), UV_THREADPOOL_SIZE: String(count) };
}

/** Resolves to each name's results, one for each round after a round of warming up. */
export async function interleave(rounds, names, measure, { warmUp = true, reverse = true } = {}) {
  const results = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = warmUp ? -1 : 0; round < rounds; round++) {
    for (const name of reverse && round % 2 ? names.toReversed() : names) {
      const result = await measure(name, round);
      if (round >= 0) results[name].push(result);
    }
  }
  return results;
}

/** Runs a program to its end, and resolves to the JSON that it printed. */
export async function inOwnProcess(name, args, { flags = [], env } = {}) {
  const { stdout } = await succeed(process.execPath, [...flags, program(name), ...args], { env });
  return JSON.parse(stdout);
}

/** For each name, the times in which fresh processes load its package and compare once. */
export async function firstHashTimes(rounds, packages, loader, form) {
  const once = (name) => inOwnProcess("first-hash.js", [packages[name], loader, form]);
  return seriesOf(await interleave(rounds, Object.keys(packages), once), "ms");
}

/** A library in a process of its own. `oneCore` holds it to one core and one thread. */
export function contestant(library, options = {}) {
  const {
    oneCore = false,
    runtime = [process.execPath],
    threads = oneCore ? 1 : THREADS,
  } = options;
  const under = oneCore ? onOneCore() : [];
  const [command, ...args] = [...under, ...runtime, program("contestant.js"), library];
  const env = { ...OFFLINE, ...withThreads(threads) };
  const child = start(command, args, { env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async run(...task) {
      child.stdin.write(`${JSON.stringify(task)}\n`);
      const { done, value } = await lines.next();
      if (done) throw new Error(`${library} ended during ${task[0]}`);
      return JSON.parse(value);
    },
    stop: () => child.kill(),
  };
}

/**
 * Starts one contestant for each name. `use` gets a function that interleaves a task among them, and
 * the contestants themselves.
 */
export async function withField(names, startOne, use) {
  const field = {};
  function race(rounds, task, argument, among = names, options = {}) {
    return interleave(rounds, among, (name) => field[name].run(task, argument), options);
  }
  try {
    for (const name of names) field[name] = await startOne(name);
    return await use(race, field);
  } finally {
    await Promise.all(Object.values(field).map((each) => each.stop()));
  }
}
