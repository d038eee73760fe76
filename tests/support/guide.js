// The functions that the migration guide gives, as they stand there.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { codeUnder } from "./docs.js";
import { applicationForDocs, writeFiles } from "./packed.js";

export const REFERENCE = "docs/migration-reference.md";

/** Runs the code under a heading beside the packed package, and gives the named values. */
export async function fromGuide(heading, names, page = "docs/migrating.md") {
  const cwd = await applicationForDocs();
  const file = `guide-${names[0]}.mjs`;
  const code = codeUnder(page, heading, "js");
  writeFiles(cwd, { [file]: `${code}export { ${names} };` });
  return import(pathToFileURL(join(cwd, file)));
}

export const tableFunctions = () =>
  fromGuide(
    "Functions to copy",
    ["phpTrim", "wordPress", "phpBB", "wordPressMd5", "woltLab", "argon2After", "meteorArgon2"],
    REFERENCE,
  );
