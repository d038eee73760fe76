// Every mode that has a flag. The plain form loads none of them.
import { VERSION } from "../../support/generated.js";
import type { Command, Mode } from "../arguments/flags.js";
import { print, statOf } from "../output.js";
import { UsageError } from "../usage-error.js";
import { calibrateTable } from "./calibrate.js";
import { inspectHash, stdin, verify } from "./password.js";
import { USAGE } from "./plain.js";
import { lines, report } from "./table.js";

const RUNNERS: Record<Mode, (command: Command) => Promise<number>> = {
  help: () => print(HELP).then(() => 0),
  version: () => print(VERSION).then(() => 0),
  stdin,
  verify,
  inspect: inspectHash,
  calibrate: calibrateTable,
  lines,
  report,
};

/** Resolves to the exit code. */
export async function runMode(command: Command): Promise<number> {
  // Node reads a folder as empty input, which would give the hash of an empty password.
  if (statOf(0)?.isDirectory()) throw new UsageError("Standard input is a folder");
  return RUNNERS[command.mode](command);
}

const HELP = `${USAGE}

That form leaves the password in your shell's history. These do not:

  bcrypt --stdin [rounds|salt]  Hash a password, typed unseen or piped in
  bcrypt --verify <hash>        Check one: exit 0 for a match, 1 for none
  bcrypt --inspect <hash>       Show format, variant and cost, or what is wrong
  bcrypt --calibrate [ms]       Choose the cost for that time (default 250)
  bcrypt --lines [rounds]       Hash each line of standard input, in order
  bcrypt --report [rounds]      Count stored hashes: exit 1 if any is unreadable

  --variant 2a|2b|2y            The version of new hashes (default 2b)
  --escape compose|dotenv       Escape a hash's dollar signs for that file
  --wrap md5|sha1|sha256        With --lines: the values are old digests
  --csv <column>                With --lines or --report: use that CSV column
  --force                       Hash what does not look like a password, too
  --json                        With --inspect or --report: print JSON
  -h, --help, --version

Rounds are the cost, from 4 to 31 (default 10, or 12 for --report).
Put a hash or salt in single quotes, or the shell will eat its dollar signs.
On Windows, type a password at the prompt of --stdin: a shell may change it.
A mistake exits with 2. The command is also installed as bcrypt-shoal.

Examples:
  bcrypt --stdin 12 --escape compose
  bcrypt --verify '$2b$04$abcdefghijklmnopqrstuuMFdJu9yVgmagVAIC24fOZkaFqd3s9JC'
  bcrypt --lines 12 --wrap md5 < digests.txt > hashes.txt
  bcrypt --lines 12 --csv password < users.csv > hashed.csv
  bcrypt -- --help              Hash the text "--help"`;
