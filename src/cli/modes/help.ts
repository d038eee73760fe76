// --help and --version
import { VERSION } from "../../support/generated.js";
import { print } from "../output.js";
import { USAGE } from "./plain.js";

const HELP = `${USAGE}

This hashes <input>, and leaves it in your shell's history. To keep a password
out of the history, use --stdin.

One password:
  bcrypt --stdin [rounds|salt]  Hash a password from a hidden prompt or a pipe
  bcrypt --verify <hash>        Check a password from a hidden prompt or a pipe
  bcrypt --inspect <hash>       Show a hash's format and cost, or what is wrong
  bcrypt --calibrate [ms]       Find the highest cost that takes at most that
                                long on this machine (default 250)

A whole table, from standard input:
  bcrypt --lines [rounds]       Hash each line, and keep their order
  bcrypt --report [rounds]      Count stored hashes by format and cost

Options:
  --variant 2a|2b|2y            Set the prefix of new hashes (default 2b)
  --escape compose|dotenv       Escape dollar signs for compose.yaml or .env
  --wrap md5|sha1|sha256        With --lines: protect old digests with bcrypt
  --csv <column>                With --lines or --report: read that CSV column
  --force                       Hash a value even if it looks changed by an
                                export or a shell. With --lines, also copy
                                hashes and placeholders such as NULL unchanged
  --json                        With --inspect or --report: print JSON
  -h, --help, --version

Rounds are the cost, from 4 to 31 (default 10, or 12 for --report).
Put a hash or salt in single quotes, or the shell will change it at each $.
On Windows, type a password at the prompt of --stdin: a shell may change it.
The command is also installed as bcrypt-shoal. Use that name in scripts.

Exit codes: 0 for success or a match, 1 if --verify finds no match or --report
finds an unreadable value, and 2 for wrong arguments or input.

Examples:
  bcrypt --stdin 12 --escape compose
  bcrypt --verify '$2b$04$abcdefghijklmnopqrstuuMFdJu9yVgmagVAIC24fOZkaFqd3s9JC'
  bcrypt --lines 12 --wrap md5 < digests.txt > hashes.txt
  bcrypt --lines 12 --csv password < users.csv > hashed.csv
  bcrypt -- --help              Hash the text "--help"`;

export async function help(): Promise<number> {
  await print(HELP);
  return 0;
}

export async function version(): Promise<number> {
  await print(VERSION);
  return 0;
}
