// npm run bench [-- <name>... | --write]. docs/benchmark.md has the method.
import { PROCESSOR, SETTING } from "./machine.js";
import { gathered, table } from "./report.js";
import { fullTables } from "./rows.js";
import { writeResults } from "./write.js";

/** What a reader decides by. */
const SECTIONS = [
  "one-hash",
  "at-once",
  "quiet",
  "latency",
  "service",
  "memory",
  "runtimes",
  "bundles",
];
/** These only guard against regressions, and run when they are named. */
const GUARDS = [
  "release",
  "kernels",
  "flood",
  "scaling",
  "interfaces",
  "entries",
  "jest",
  "passwords",
  "migration",
  "command",
];

const args = process.argv.slice(2);
const shouldWrite = args.join() === "--write";
const chosen = shouldWrite || args.length === 0 ? SECTIONS : args;
if (!chosen.every((name) => [...SECTIONS, ...GUARDS].includes(name))) {
  console.error(`Give --write alone, or any of: ${[...SECTIONS, ...GUARDS].join(" ")}`);
  process.exit(2);
}

const show = (...blocks) => console.log(`${blocks.join("\n\n")}\n`);
const load = (name) => import(`./${SECTIONS.includes(name) ? "sections" : "guards"}/${name}.js`);

show(`${PROCESSOR}, ${SETTING}.`);
const parts = await Promise.all(chosen.map(load));
for (const part of parts) await part.prepare?.();

const results = [];
for (const part of parts) {
  const result = await part.measure();
  const { title, rows = [], tables = [], notes = [] } = result;
  show(`### ${title}`, ...tables, ...fullTables(rows), ...notes);
  results.push(result);
}

const targets = gathered(results, "targets");
if (targets.length > 0) show("### Targets", table(["Work", "Measured", "Target", "Met"], targets));
show(`The run took ${(process.uptime() / 60).toFixed(1)} minutes.`);
if (shouldWrite) await writeResults(results);
