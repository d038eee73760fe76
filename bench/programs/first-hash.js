// Loads a package by `import` or `require`, and compares once with the function that is named.
import { createRequire } from "node:module";
import { HASH, PASSWORD, check, timed } from "../tasks.js";

const [name, loader, form] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const ms = await timed(async () => {
  const library = loader === "import" ? (await import(name)).default : require(name);
  check(await library[form](PASSWORD, HASH), name);
});
console.log(JSON.stringify({ ms }));
