// The command's modes and options, and what each takes.
import { NEW_VARIANTS, isCost, type NewVariant } from "../../support/choices.js";
import { Mistake } from "../mistake.js";

/** Each mode, and the options that go with it. */
export const MODES = {
  help: [],
  version: [],
  stdin: ["variant", "escape", "force"],
  verify: [],
  inspect: ["json"],
  calibrate: [],
  lines: ["variant", "escape", "force", "wrap", "csv"],
  report: ["csv", "json"],
} satisfies Record<string, string[]>;

export type Mode = keyof typeof MODES;

/** What a dollar sign must become, so that a kind of file does not read it as a variable. */
const ESCAPES = { compose: "$$", dotenv: "\\$" };

export const DIGEST_BY_LENGTH: Record<number, string> = { 32: "md5", 40: "sha1", 64: "sha256" };

const CHOICES: Record<string, readonly string[]> = {
  variant: NEW_VARIANTS,
  escape: Object.keys(ESCAPES),
  wrap: Object.values(DIGEST_BY_LENGTH),
};

/** A mode's own argument is read as a positional one, so no mode is here. */
export const OPTIONS_WITH_VALUE = [...Object.keys(CHOICES), "csv"];

export const FLAGS = [...Object.keys(MODES), ...OPTIONS_WITH_VALUE, "json", "force"];

export const NO_FILES = "Files come through <";

/** The options of every mode that makes hashes. */
export interface Style {
  variant?: NewVariant;
  escape?: keyof typeof ESCAPES;
  force?: boolean;
}

export interface Command extends Style {
  mode: Mode;
  argument: string | undefined;
  wrap?: string;
  csv?: string;
  json?: boolean;
}

/** `bcrypt <input> [rounds|salt]`. */
export interface PlainCommand extends Style {
  mode: "plain";
  values: string[];
  /** Whether `--` came before the input, which says that it is a password. */
  isLiteral: boolean;
}

/** Whether any text may follow this flag's equals sign. */
export function takesText(name: string): boolean {
  return OPTIONS_WITH_VALUE.includes(name) || name === "verify" || name === "inspect";
}

/** The flag that an argument spells exactly. "--help=me" is none, and so is still a password. */
export function flagIn(argument = ""): string | undefined {
  if (argument === "-h") return "help";
  const [, name, equals] = /^--(\w+)(=|$)/.exec(argument) ?? [];
  return FLAGS.includes(name) && (!equals || takesText(name)) ? name : undefined;
}

export function checkedValue(option: string, value = ""): string {
  if (option === "csv") {
    if (value.trim() && !flagIn(value) && !/\.[ct]sv$/i.test(value)) return value;
    throw new Mistake(`--csv needs the name of a column. ${NO_FILES}`);
  }
  if (CHOICES[option].includes(value)) return value;
  throw new Mistake(`--${option} must be one of ${CHOICES[option].join(", ")}`);
}

/** The modes refuse a cost that the plain form would clamp. */
export function costIn(argument = "10"): number {
  if (/^\d+$/.test(argument) && isCost(Number(argument))) return Number(argument);
  if (isNaN(Number(argument))) throw new Mistake(`The argument is not a number. ${NO_FILES}`);
  throw new Mistake("The rounds must be a whole number from 4 to 31");
}

export function escaped(hash: string, { escape }: Style): string {
  return escape ? hash.split("$").join(ESCAPES[escape]) : hash;
}
