// Hashes that real programs made, each with the password that its owner types.
import { existsSync, readFileSync } from "node:fs";
import { fromRoot } from "./paths.js";

const read = (path) => JSON.parse(readFileSync(fromRoot(path), "utf8"));

const made = read("tests/legacy/made.json");
export const MADE = made.rows.map((row) => ({ ...row, password: made.password }));

/** A file of cases that lives beside the checkout, or nothing where it is absent. */
export function sharedCases(name) {
  const path = `../shared/cases/${name}.json`;
  return existsSync(fromRoot(path)) ? read(path) : undefined;
}
