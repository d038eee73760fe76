// Puts a run's figures into the docs.
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { fromRoot } from "../tests/support/paths.js";
import { chart } from "./chart.js";
import { PROCESSOR, SETTING } from "./machine.js";
import { gathered } from "./report.js";
import { fullTables, shortTable } from "./rows.js";

const START = "<!-- Written by npm run bench -- --write -->";
const END = "<!-- End of what it writes -->";

/** Replaces the text between the two marks with what `change` makes of it. */
async function rewrite(page, change) {
  const filepath = fromRoot(page);
  const [before, rest] = readFileSync(filepath, "utf8").split(START);
  if (!rest?.includes(END)) throw new Error(`${page} has lost its marks`);
  const [old, after] = rest.split(END);
  const text = [before + START, change(old), END + after].join("\n\n");
  writeFileSync(filepath, await format(text, { filepath }));
}

/** The tables of other processors stay. */
export async function writeResults(results) {
  const heading = `### ${PROCESSOR}\n`;
  const notes = [`${SETTING}.`, ...gathered(results, "notes")].join(" ");
  await rewrite("docs/benchmark.md", (old) => {
    const others = old.split(/^(?=### )/m).filter((part) => !part.startsWith(heading));
    return [...others, heading, notes, ...fullTables(gathered(results, "rows"))].join("\n\n");
  });

  const setting = `${PROCESSOR}, ${SETTING}, at cost 10. Each pair is quiet / typical:`;
  await rewrite("README.md", () => `${setting}\n\n${shortTable(gathered(results, "headlines"))}`);
  const { curves } = results.find((result) => result.curves);
  writeFileSync(fromRoot("docs/benchmark.svg"), chart(curves, `${PROCESSOR}, ${SETTING}`));
}
