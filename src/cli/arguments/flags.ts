// The command's modes and options, and what each takes.
import { NEW_VARIANTS, type NewVariant } from "../../support/validate.js";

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

/** The escape for a dollar sign in each kind of config file. */
export const ESCAPES = { compose: "$$", dotenv: "\\$" };

export const WRAP_SCHEMES = ["md5", "sha1", "sha256"];

export const CHOICES: Record<string, readonly string[]> = {
  variant: NEW_VARIANTS,
  escape: Object.keys(ESCAPES),
  wrap: WRAP_SCHEMES,
};

/** No mode is in this list, since a mode's own argument is read as a positional one. */
export const OPTIONS_WITH_VALUE = [...Object.keys(CHOICES), "csv"];

export const FLAGS = [...Object.keys(MODES), ...OPTIONS_WITH_VALUE, "json", "force"];

export interface HashFlags {
  variant?: NewVariant;
  escape?: keyof typeof ESCAPES;
  force?: boolean;
}

export interface Command extends HashFlags {
  mode: Mode;
  argument: string | undefined;
  wrap?: string;
  csv?: string;
  json?: boolean;
}

/** `bcrypt <input> [rounds|salt]`. */
export interface PlainCommand extends HashFlags {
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
  if (!FLAGS.includes(name)) return undefined;
  return !equals || takesText(name) ? name : undefined;
}
