// Loads a library and compares once, with the function that is named.
import { LIBRARIES } from "../libraries.js";
import { HASH, PASSWORD, check, timed } from "../tasks.js";

const [name, form] = process.argv.slice(2);
const ms = await timed(async () => {
  const library = await LIBRARIES[name]({});
  check(await library[form](PASSWORD, HASH), name);
});
console.log(JSON.stringify({ ms }));
