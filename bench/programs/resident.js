// How much resident memory a library adds to a process, once it has been busy.
import { LIBRARIES } from "../libraries.js";
import { TASKS } from "../tasks.js";

const before = process.memoryUsage.rss();
const library = await LIBRARIES[process.argv[2]]();
await TASKS.warmUp(library);
await TASKS.atOnce(library, { length: 64, cost: 8 });
console.log(JSON.stringify({ mb: (process.memoryUsage.rss() - before) / 1e6 }));
