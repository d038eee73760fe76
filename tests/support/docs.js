// Reads the manual, so that what users are told to run is what is tested.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { fromRoot } from "./paths.js";

export const readPage = (page) => readFileSync(fromRoot(page), "utf8");

/** Each fenced block of a page, with the nearest heading above it. */
export function blocksIn(text) {
  const blocks = [];
  let heading;
  for (const [, title, language, code] of text.matchAll(/^#+ ([^\n]+)|^```(\w+)\n(.*?)^```/gms)) {
    if (title) heading = title;
    else blocks.push({ heading, language, code });
  }
  return blocks;
}

/** All the code in one language under a heading. */
export function codeUnder(page, heading, language) {
  const blocks = blocksIn(readPage(page)).filter(
    (block) => block.heading === heading && block.language === language,
  );
  expect(blocks, `${page}: ${heading}`).not.to.eql([]);
  return blocks.map(({ code }) => code).join("");
}

/** A program in which each line with `// => value` must give that value. */
export function withAssertions(example) {
  const body = example.replace(
    /^(.+); \/\/ => (.+)$/gm,
    (_, actual, expected) => `assert.deepEqual(${actual}, ${expected});`,
  );
  return `import assert from "node:assert/strict";\n${body}`;
}
