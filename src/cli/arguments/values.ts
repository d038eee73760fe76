// Checks the values that flags and modes are given.
import { isCost } from "../../support/validate.js";
import { UsageError } from "../usage-error.js";
import { CHOICES, flagIn } from "./flags.js";

export const NO_FILES = "To read a file, give it on standard input: add < file.txt";

function checkedColumn(name: string): string {
  const isMissing = name.trim() === "" || flagIn(name) !== undefined;
  const isFileName = /\.[ct]sv$/i.test(name);
  if (!isMissing && !isFileName) return name;
  throw new UsageError(`--csv needs the name of a column. ${NO_FILES}`);
}

export function checkedValue(option: string, value = ""): string {
  if (option === "csv") return checkedColumn(value);
  if (CHOICES[option].includes(value)) return value;
  throw new UsageError(`--${option} must be one of ${CHOICES[option].join(", ")}`);
}

/** Refuses a cost that `bcrypt <input>` would clamp. */
export function costIn(argument = "10"): number {
  const cost = Number(argument);
  if (/^\d+$/.test(argument) && isCost(cost)) return cost;
  if (isNaN(cost)) throw new UsageError(`The argument is not a number. ${NO_FILES}`);
  throw new UsageError("The rounds must be a whole number from 4 to 31");
}
