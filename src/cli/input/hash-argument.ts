// The hash that --verify and --inspect are given, or an error that allows for the shell.
import { SALTED_DIGEST } from "../../formats/catalog.js";
import { fieldsOf } from "../../formats/identify.js";
import type { Command } from "../arguments/flags.js";
import { UsageError } from "../usage-error.js";
import { hashIn, type FoundHash } from "./stored.js";

/** A shell can turn an unquoted hash into a value with any of these errors. */
const PERHAPS_MANGLED = ["ERR_STORED_UNKNOWN", "ERR_STORED_EMPTY", "ERR_STORED_OTHER_ALGORITHM"];

const IF_UNQUOTED = "If it had dollar signs, use single quotes around it";
const IF_EXPANDED = `${IF_UNQUOTED}. If it came from a variable, Compose or a .env loader may have expanded the dollar signs: see --escape`;

export function hashInArgument({ mode, argument }: Command): FoundHash {
  if (argument === undefined) throw new UsageError(`--${mode} needs a hash, in single quotes`);
  const found = hashIn(argument);
  if ("hash" in found) return found;
  const { code, message, diagnosis } = found;
  // The advice for an unknown value holds here too. The other advice is for programs.
  const isExplained = code === "ERR_STORED_UNKNOWN" && diagnosis;
  if (isExplained || !PERHAPS_MANGLED.includes(code)) throw found;
  const cause = diagnosis?.cause ?? message;
  const advice = code === "ERR_STORED_EMPTY" ? IF_EXPANDED : IF_UNQUOTED;
  const isIntact = argument.includes("$") || fieldsOf(SALTED_DIGEST, argument);
  const error = new UsageError(isIntact ? cause : `${cause}. ${advice}`);
  throw Object.assign(error, { code });
}
