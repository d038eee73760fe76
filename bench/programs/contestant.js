// Holds one library, and runs the task that each line of standard input names.
import process from "node:process";
import { createInterface } from "node:readline";
import { LIBRARIES } from "../libraries.js";
import { TASKS } from "../tasks.js";

const library = await LIBRARIES[process.argv[2]]();
for await (const line of createInterface({ input: process.stdin })) {
  const [task, argument] = JSON.parse(line);
  console.log(JSON.stringify(await TASKS[task](library, argument)));
}
