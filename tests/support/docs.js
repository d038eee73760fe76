// Reads the manual, so that what users are told to run is what is tested.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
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
export function codeIn(text, heading, language) {
  const blocks = blocksIn(text).filter(
    (block) => block.heading === heading && block.language === language,
  );
  expect(blocks, `${language} under "${heading}"`).not.to.eql([]);
  return blocks.map(({ code }) => code).join("");
}

export const codeUnder = (page, heading, language) => codeIn(readPage(page), heading, language);

/** A program in which each line with `// => value` must give that value. */
export function withAssertions(example) {
  const body = example.replace(
    /^(.+); \/\/ => (.+)$/gm,
    (_, actual, expected) => `assert.deepEqual(${actual}, ${expected});`,
  );
  return `import assert from "node:assert/strict";\n${body}`;
}

function anchorOf(heading) {
  const words = heading.toLowerCase().replace(/[^\w -]/g, "");
  return words.replaceAll(" ", "-");
}

/** Checks that each link of a page leads to a file and a heading. Returns how many there are. */
export function expectLinksToLead(path) {
  const links = [...readFileSync(path, "utf8").matchAll(/\]\(([^)#:]*)(?:#([^)]+))?\)/g)];
  for (const [link, file, anchor] of links) {
    const target = file ? join(dirname(path), file) : path;
    expect(existsSync(target), `${path} ${link}`).to.equal(true);
    if (!anchor) continue;
    const headings = readFileSync(target, "utf8").match(/(?<=^#+ ).+/gm);
    expect(headings.map(anchorOf), `${path} ${link}`).to.include(anchor);
  }
  return links.length;
}
