// npm run bench [-- <section>... | --write]. docs/benchmark.md has the method.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { fromRoot } from "../tests/support/paths.js";
import { chart } from "./chart.js";
import { NODE_24 } from "./engines.js";
import { CPU, MACHINE } from "./machine.js";
import { readmeFigures } from "./readme.js";
import { table } from "./report.js";

const SECTIONS = [
  "one-core",
  "all-cores",
  "latency",
  "service",
  "first-hash",
  "memory",
  "jest",
  "runtimes",
  "passwords",
  "migration",
  "command",
];
const START = "<!-- Written by npm run bench -- --write -->";
const END = "<!-- End of what it writes -->";

const args = process.argv.slice(2);
const write = args.join() === "--write";
const chosen = write || args.length === 0 ? SECTIONS : args;
if (!chosen.every((name) => SECTIONS.includes(name))) {
  console.error(`Give --write alone, or any of: ${SECTIONS.join(" ")}`);
  process.exit(2);
}
// Some sections measure in this process.
if (process.execPath !== NODE_24) {
  process.exit(spawnSync(NODE_24, process.argv.slice(1), { stdio: "inherit" }).status ?? 1);
}

/** Replaces what stands between the two marks. */
async function rewrite(page, content) {
  const filepath = fromRoot(page);
  const text = readFileSync(filepath, "utf8");
  if (!text.includes(START) || !text.includes(END)) throw new Error(`${page} has lost its marks`);
  const parts = [text.split(START)[0] + START, content, END + text.split(END)[1]];
  writeFileSync(filepath, await format(parts.join("\n\n"), { filepath }));
}

const parts = [];
function show(...blocks) {
  parts.push(...blocks);
  console.log(`${blocks.join("\n\n")}\n`);
}

show(`${MACHINE}.`);
const results = [];
for (const name of chosen) {
  const result = await (await import(`./sections/${name}.js`)).measure();
  show(`### ${result.title}`, ...result.tables);
  console.error(`${Math.round(process.uptime())} seconds so far\n`);
  results.push(result);
}
const targets = results.flatMap((result) => result.targets);
show("### Targets", table(["Work", "Measured", "Target", "Met"], targets));
show(`The run took ${(process.uptime() / 60).toFixed(1)} minutes.`);

if (write) {
  const figures = Object.assign(...results.map((result) => result.figures ?? {}));
  await rewrite("docs/benchmark.md", parts.join("\n\n"));
  await rewrite("README.md", readmeFigures(figures));
  writeFileSync(fromRoot("docs/benchmark.svg"), chart(figures.curves, CPU));
}
