// --help and --version
import { VERSION } from "../../support/generated.js";
import { print } from "../output.js";
import { USAGE } from "./plain.js";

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
  --force                       Hash doubtful values as they stand. With
                                --lines, copy placeholders and hashes unchanged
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

export async function help(): Promise<number> {
  await print(HELP);
  return 0;
}

export async function version(): Promise<number> {
  await print(VERSION);
  return 0;
}
