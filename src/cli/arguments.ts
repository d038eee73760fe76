import { parseArgs } from "node:util";
import { NEW_VARIANTS, isCost, type NewVariant } from "../support/choices.js";
import { Mistake } from "./mistake.js";

/** Each mode, and the options that go with it. */
const MODES = {
  help: [],
  version: [],
  stdin: ["variant"],
  verify: [],
  inspect: ["json"],
  calibrate: [],
  lines: ["variant", "wrap"],
} satisfies Record<string, string[]>;

/** The flags that take a value. A mode's own argument is read as a positional one. */
const CHOICES: Record<string, readonly string[]> = {
  variant: NEW_VARIANTS,
  wrap: ["md5", "sha1", "sha256"],
};

const FLAGS = [...Object.keys(MODES), ...Object.keys(CHOICES), "json"];

export interface Command {
  mode: keyof typeof MODES;
  argument: string | undefined;
  variant?: NewVariant;
  wrap?: string;
  json?: boolean;
}

/** `bcrypt <input> [rounds|salt]`. */
export interface OldForm {
  mode: "old";
  values: string[];
  variant?: NewVariant;
}

function flagIn(argument = ""): string | undefined {
  const [, name, equals] = /^--(\w+)(=|$)/.exec(argument) ?? [];
  // "--help=me" is no flag of ours, and so is still a password.
  const takesValue = name in CHOICES || name === "verify" || name === "inspect";
  return FLAGS.includes(name) && (!equals || takesValue) ? name : undefined;
}

function choice(name: string, value: string | undefined): string {
  if (value !== undefined && CHOICES[name].includes(value)) return value;
  throw new Mistake(`--${name} must be one of ${CHOICES[name].join(", ")}`);
}

function parseFlags(args: string[]): Command {
  const options = { variant: { type: "string" }, wrap: { type: "string" } } as const;
  // Not strict: parseArgs's own errors quote the argument, which may be a password.
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const given = new Map<string, string | true>();
  const positionals: string[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const { name, value, index } = token;
    if (!FLAGS.includes(name)) {
      throw new Mistake(
        `Argument ${index + 1} is not a known flag. If it is a hash, put it in single quotes. See --help`,
      );
    }
    if (given.has(name)) throw new Mistake(`--${name} is given twice`);
    given.set(name, name in CHOICES ? choice(name, value) : true);
    if (!(name in CHOICES) && value !== undefined) positionals.push(value);
  }

  const mode = (Object.keys(MODES) as Command["mode"][]).find((name) => given.has(name));
  if (mode === "help" || mode === "version") return { mode, argument: undefined };
  if (!mode) throw new Mistake("--wrap needs --lines, and --json needs --inspect");
  const stray = [...given.keys()].find((name) => ![mode, ...MODES[mode]].includes(name));
  if (stray) throw new Mistake(`--${stray} cannot be used with --${mode}`);
  if (positionals.length > 1) {
    throw new Mistake(`--${mode} takes one argument at most, and never a password`);
  }
  return { ...Object.fromEntries(given), mode, argument: positionals[0] };
}

/** How many arguments a `--variant` in first place takes up. */
function leadingVariantLength([first]: string[]): number {
  if (flagIn(first) !== "variant") return 0;
  return first.includes("=") ? 1 : 2;
}

export function parseArguments(args: string[]): Command | OldForm {
  const skip = leadingVariantLength(args);
  if (flagIn(args[skip])) return parseFlags(args);

  const variant = skip ? choice("variant", args[skip - 1]?.replace("--variant=", "")) : undefined;
  const values = args.slice(args[skip] === "--" ? skip + 1 : skip);
  return { mode: "old", values, variant: variant as NewVariant | undefined };
}

export function hasLateVariant({ values }: OldForm): boolean {
  return values.slice(1).some((value) => flagIn(value) === "variant");
}

/** The new modes refuse a cost that the old form would clamp. */
export function costIn(argument = "10"): number {
  if (/^\d+$/.test(argument) && isCost(Number(argument))) return Number(argument);
  throw new Mistake("The rounds must be a whole number from 4 to 31");
}
