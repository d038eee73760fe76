import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "./paths.js";

const FOLDER = fromRoot("../shared/vectors");

function read(file) {
  return JSON.parse(readFileSync(join(FOLDER, file), "utf8")).vectors.map((vector) => ({
    ...vector,
    bytes: Buffer.from(vector.passwordHex, "hex"),
    label: `${file}: ${vector.hash}`,
  }));
}

/** `describe` for tests of other projects' vectors, which live beside the checkout. */
export function describeVectors(title, define) {
  if (!existsSync(FOLDER)) return describe(title, () => it("skipped: ../shared/vectors is absent"));
  const vectors = readdirSync(FOLDER)
    .filter((file) => file.endsWith(".json"))
    .flatMap(read);
  return describe(title, () => define(vectors));
}
