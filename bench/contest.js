// Interleaving: every contestant runs once in each round, so a slow minute slows them all.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fromRoot } from "../tests/support/paths.js";
import { succeed } from "../tests/support/process.js";

const program = (name) => fromRoot("bench/programs", name);

/** Resolves to each name's results, one for each round after a round of warming up. */
export async function interleave(rounds, names, measure, { warmUp = true } = {}) {
  const results = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = warmUp ? -1 : 0; round < rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const result = await measure(name);
      if (round >= 0) results[name].push(result);
    }
  }
  return results;
}

/** Runs a program to its end, and resolves to the JSON that it printed. */
export async function inOwnProcess(name, args, flags = []) {
  return JSON.parse((await succeed(process.execPath, [...flags, program(name), ...args])).stdout);
}

/** A library in a process of its own. `oneCore` leaves us no thread, and the addons one. */
export function contestant(library, { oneCore = false, runtime = [process.execPath] } = {}) {
  const [command, ...flags] = runtime;
  const args = [
    ...flags,
    program("contestant.js"),
    library,
    JSON.stringify(oneCore ? { threads: 0 } : {}),
  ];
  const env = { ...process.env, ...(oneCore && { UV_THREADPOOL_SIZE: "1" }) };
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

/** Starts one contestant for each name. `use` gets a function that interleaves a task among them. */
export async function withField(names, start, use) {
  const field = {};
  try {
    for (const name of names) field[name] = await start(name);
    return await use((rounds, task, argument, among = names) =>
      interleave(rounds, among, (name) => field[name].run(task, argument)),
    );
  } finally {
    await Promise.all(Object.values(field).map((each) => each.stop()));
  }
}
