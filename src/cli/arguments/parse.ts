// Turns the arguments into a command.
import { parseArgs } from "node:util";
import { UsageError } from "../usage-error.js";
import { FLAGS, MODES, OPTIONS_WITH_VALUE, flagIn } from "./flags.js";
import type { Command, Mode, PlainCommand } from "./flags.js";
import { suggestFlag } from "./typos.js";
import { NO_FILES, checkedValue } from "./values.js";

/** The options that may come before the input of the plain form. */
const HASH_FLAGS = ["variant", "escape", "force"];

const MODE_NAMES = Object.keys(MODES) as Mode[];

type Flags = Record<string, string | true>;

function add(given: Flags, name: string, value: string | undefined): void {
  if (given[name]) throw new UsageError(`--${name} is given twice`);
  given[name] = OPTIONS_WITH_VALUE.includes(name) ? checkedValue(name, value) : true;
}

function unknownFlag(args: string[], index: number): UsageError {
  const advice = suggestFlag(args[index]) ?? "If it is a hash, put it in single quotes";
  return new UsageError(`Argument ${index + 1} is not a known flag. ${advice}. See --help`);
}

function modeIn(given: Flags): Mode {
  const mode = MODE_NAMES.find((name) => given[name]);
  if (mode) return mode;
  const option = Object.keys(given).find((name) => !HASH_FLAGS.includes(name))!;
  const modes = MODE_NAMES.filter((name) => (MODES[name] as string[]).includes(option));
  throw new UsageError(`--${option} needs --${modes.join(" or --")}`);
}

function parseFlags(args: string[]): Command {
  if (!parseArgs) throw new UsageError("The flags need Node 18.7 or later");
  const withValue = OPTIONS_WITH_VALUE.map((name) => [name, { type: "string" }]);
  const options = { ...Object.fromEntries(withValue), help: { type: "boolean", short: "h" } };
  // In strict mode, parseArgs's errors would quote the argument, which may be a password.
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const given: Flags = {};
  const positionals: string[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const { name, value, index } = token;
    if (!FLAGS.includes(name)) throw unknownFlag(args, index);
    add(given, name, value);
    if (!OPTIONS_WITH_VALUE.includes(name) && value !== undefined) positionals.push(value);
  }

  const mode = modeIn(given);
  // Beside --verify, --help and --version are refused, since their exit code would mean a match.
  const wantsText = mode === "help" || mode === "version";
  if (wantsText && !given.verify) return { mode, argument: undefined };
  const stray = Object.keys(given).find((name) => ![mode, ...MODES[mode]].includes(name));
  if (stray) throw new UsageError(`--${stray} cannot be used with --${mode}`);
  if (given.csv && given.escape) throw new UsageError("--escape cannot be used with --csv");
  if (positionals.length > 1) {
    throw new UsageError(
      `--${mode} takes one argument at most, which is never the password. ${NO_FILES}`,
    );
  }
  return { ...given, mode, argument: positionals[0] };
}

export function hashFlagIn(argument: string | undefined): string | undefined {
  return HASH_FLAGS.find((name) => name === flagIn(argument));
}

/** The plain form is parsed by hand, because it also runs on Node 10, which has no `parseArgs`. */
export function parseArguments(args: string[]): Command | PlainCommand {
  const values = [...args];
  const flags: Flags = {};
  while (hashFlagIn(values[0])) {
    const argument = values.shift()!;
    const name = hashFlagIn(argument)!;
    const [, attached] = argument.split(/=(.*)/);
    const value = name === "force" ? undefined : (attached ?? values.shift());
    add(flags, name, value);
  }
  if (flagIn(values[0])) return parseFlags(args);

  const isLiteral = values[0] === "--";
  if (isLiteral) values.shift();
  return { ...flags, mode: "plain", values, isLiteral };
}
