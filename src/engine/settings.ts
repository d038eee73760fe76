import { MAX_COST, MIN_COST, isCost } from "../bcrypt/eksblowfish.js";
import { failure } from "../errors.js";
import type { KernelChoice } from "../kernel/select.js";

/** Settings for the whole process. */
export interface Settings {
  /** Which kernel computes. `"wasm"` is refused where WebAssembly does not work. Default `"auto"`. */
  kernel: KernelChoice;
  /**
   * The most worker threads to use, or 0 for none. The default, `"auto"`, is `BCRYPT_THREADS` if
   * that is set, or else the cores available, up to 8.
   */
  threads: number | "auto";
  /** Calls above this cost are refused with `ERR_BCRYPT_MAX_COST`. Default `Infinity`. */
  maxCost: number;
  /**
   * While this many async calls are unfinished, more are refused with `ERR_BCRYPT_MAX_PENDING`.
   * Default `Infinity`.
   */
  maxPending: number;
  /**
   * What the drop-in does with a password over 72 bytes. `"allow"`, the default, ignores the rest.
   * `"reject"` refuses to hash it. `"reject-all"` refuses to compare it too.
   */
  truncation: "allow" | "reject" | "reject-all";
}

export const MAX_THREADS = 256;

export const DEFAULTS: Readonly<Settings> = {
  kernel: "auto",
  threads: "auto",
  maxCost: Infinity,
  maxPending: Infinity,
  truncation: "allow",
};

export function isWhole(value: unknown, least: number, most = Infinity): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

/** A test of an option's value, and the words for what passes it. */
export type Rule = [accepts: (value: unknown) => boolean, expected: string];

export function oneOf(...choices: readonly string[]): Rule {
  return [
    (value) => choices.includes(value as string),
    `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
  ];
}

/** Says what is wrong with an options object, if anything. It never quotes a value. */
export function faultIn(options: unknown, rules: Record<string, Rule>): string | undefined {
  if (Object.prototype.toString.call(options) !== "[object Object]") {
    return "the options must be an object";
  }
  const names = Object.keys(rules);
  const unknown = Object.keys(options as object).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    return `unknown option "${unknown}"; the options are ${names.join(", ")}`;
  }
  for (const name of names) {
    const value = (options as Record<string, unknown>)[name];
    const [accepts, expected] = rules[name];
    if (value !== undefined && !accepts(value)) return `${name} must be ${expected}`;
  }
  return undefined;
}

const RULES: Record<keyof Settings, Rule> = {
  kernel: oneOf("auto", "wasm", "js"),
  threads: [
    (value) => value === "auto" || isWhole(value, 0, MAX_THREADS),
    `a whole number from 0 to ${MAX_THREADS}, or "auto"`,
  ],
  maxCost: [
    (value) => value === Infinity || isCost(value),
    `a whole number from ${MIN_COST} to ${MAX_COST}, or Infinity`,
  ],
  maxPending: [
    (value) => value === Infinity || isWhole(value, 1),
    "a whole number from 1 up, or Infinity",
  ],
  truncation: oneOf("allow", "reject", "reject-all"),
};

/** The changes that `options` asks for, with defaults in place of `undefined`. */
export function checkedChanges(options: Partial<Settings>): Partial<Settings> {
  const fault = faultIn(options, RULES);
  if (fault) throw failure("ERR_BCRYPT_CONFIG", `configure: ${fault}`);
  const changes: Record<string, unknown> = {};
  for (const name of Object.keys(options) as (keyof Settings)[]) {
    changes[name] = options[name] ?? DEFAULTS[name];
  }
  return changes;
}
