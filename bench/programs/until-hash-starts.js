// The time from importing the package in a folder until its kernel begins the first real hash.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { attempt } from "../tasks.js";

const runsAt = [];
const { Instance } = WebAssembly;
WebAssembly.Instance = function (...args) {
  const { run } = new Instance(...args).exports;
  function noted(iterations) {
    runsAt.push(performance.now());
    run(iterations);
  }
  return { exports: { run: noted } };
};

const folder = process.argv[2];
const { exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const entry = pathToFileURL(join(folder, exports["."].node.import));
const importedAt = performance.now();
await attempt((await import(entry)).compare, 0, 4);
// The kernel's first run is its self-test.
console.log(JSON.stringify({ ms: runsAt[1] - importedAt }));
