// Prints a tally on standard error.
import { printError } from "../output.js";
import { HOW_TO_EXPORT, described, withForce } from "./messages.js";
import type { Group, Tally } from "./tally.js";

export function countOfRows(count: number): string {
  return count === 1 ? "1 row" : `${count} rows`;
}

function printGroup({ finding, count, places }: Group): void {
  const unnamed = count - places.length;
  const more = unnamed > 0 ? ` and ${unnamed} more` : "";
  printError(`bcrypt: ${places[0]}: ${described(finding)}`);
  printError(`  Found in ${countOfRows(count)}: ${places.join(", ")}${more}`);
}

/** Lists what keeps a file from being converted. */
export function printStops(tally: Tally): void {
  for (const group of tally.groups.values()) {
    printGroup(group);
    printError(`  ${withForce(group.finding)}`);
  }
  if (tally.needsCsv) printError(HOW_TO_EXPORT);
}

/** Lists what --force has left as it was. */
export function printCopies(tally: Tally): void {
  if (tally.rows === 0) return;
  for (const group of tally.groups.values()) printGroup(group);
  const advice =
    "If one of them is a real password, it is still in clear text: hash it with --stdin --force";
  printError(`bcrypt: Copied ${countOfRows(tally.rows)} unchanged. ${advice}`);
}
