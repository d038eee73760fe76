// npm run bench [-- <section>... | --write]. docs/benchmark.md has the method.
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { fromRoot } from "../tests/support/paths.js";
import { succeed } from "../tests/support/process.js";
import { chart } from "./chart.js";
import { MACHINE } from "./machine.js";
import { table } from "./report.js";

const SECTIONS = [
  "one-core",
  "all-cores",
  "service",
  "memory",
  "jest",
  "runtimes",
  "passwords",
  "command",
];
const NEED_MORE_THAN_NODE = ["service", "jest", "runtimes"];
const RESULTS = "## Results\n";

const args = process.argv.slice(2);
const write = args.join() === "--write";
const chosen = write || args.length === 0 ? SECTIONS : args;
if (!chosen.every((name) => SECTIONS.includes(name))) {
  console.error(`Give --write alone, or any of: ${SECTIONS.join(" ")}`);
  process.exit(2);
}

const parts = [];
function show(...blocks) {
  parts.push(...blocks);
  console.log(`${blocks.join("\n\n")}\n`);
}

show(`${MACHINE}. Each cell is a median, with the least and the most in brackets.`);
const results = [];
for (const name of chosen) {
  if (NEED_MORE_THAN_NODE.includes(name)) await succeed(fromRoot("tests/matrix/install"));
  const result = await (await import(`./sections/${name}.js`)).measure();
  show(`### ${result.title}`, ...result.tables);
  results.push(result);
}
show(
  "### Targets",
  table(
    ["Work", "Measured", "Target", "Met"],
    results.flatMap(({ targets }) => targets),
  ),
);

if (write) {
  const filepath = fromRoot("docs/benchmark.md");
  const [method] = readFileSync(filepath, "utf8").split(RESULTS);
  writeFileSync(filepath, await format([method + RESULTS, ...parts].join("\n\n"), { filepath }));
  writeFileSync(
    fromRoot("docs/benchmark.svg"),
    chart(results.find((result) => result.chart).chart, MACHINE),
  );
}
