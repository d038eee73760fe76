// Holds one library, and runs the task that each line of standard input names.
import process from "node:process";
import { createInterface } from "node:readline";
import { load } from "../libraries.js";
import { SERVER_TASKS } from "../server-tasks.js";
import { TASKS } from "../tasks.js";

const tasks = { ...TASKS, ...SERVER_TASKS };
const library = await load(process.argv[2]);
for await (const line of createInterface({ input: process.stdin })) {
  const [task, argument] = JSON.parse(line);
  console.log(JSON.stringify(await tasks[task](library, argument)));
}
