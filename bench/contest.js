// Interleaving: every contestant runs once in each round, so a slow minute slows them all.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fromRoot } from "../tests/support/paths.js";
import { succeed } from "../tests/support/process.js";
import { NODE_24, onOneCore } from "./engines.js";
import { THREADS } from "./machine.js";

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
  const { stdout } = await succeed(NODE_24, [...flags, program(name), ...args], { env });
  return JSON.parse(stdout);
}

/** A library in a process of its own. `oneCore` holds it to one core and one thread. */
export function contestant(library, { oneCore = false, runtime = [NODE_24] } = {}) {
  const under = oneCore ? onOneCore() : [];
  const [command, ...args] = [...under, ...runtime, program("contestant.js"), library];
  const env = { ...process.env, ...withThreads(oneCore ? 1 : THREADS) };
  const child = spawn(command, args, { env, stdio: ["pipe", "pipe", "inherit"] });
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
export async function withField(names, start, use) {
  const field = {};
  function race(rounds, task, argument, among = names, options = {}) {
    return interleave(rounds, among, (name) => field[name].run(task, argument), options);
  }
  try {
    for (const name of names) field[name] = await start(name);
    return await use(race, field);
  } finally {
    await Promise.all(Object.values(field).map((each) => each.stop()));
  }
}
