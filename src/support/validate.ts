// Checks of arguments and options. This lowest layer holds them so that all others can use them.

/** A test of an option's value, and the words for what passes it. */
export type Rule = [accepts: (value: unknown) => boolean, expected: string];

export const isFunction = (value: unknown): boolean => typeof value === "function";

export const FUNCTION: Rule = [isFunction, "a function"];
export const BOOLEAN: Rule = [(value) => typeof value === "boolean", "true or false"];

/** Accepts no array, Date or Promise. The object may come from another realm. */
export function isOptions(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function isInteger(value: unknown, min: number, max = Infinity): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

export function oneOf(...choices: readonly string[]): Rule {
  return [
    (value) => choices.includes(value as string),
    `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
  ];
}

/** Says what is wrong with an options object, if anything. It never quotes a value. */
export function validateOptions(options: unknown, rules: Record<string, Rule>): string | undefined {
  if (!isOptions(options)) return "the options must be an object";
  const names = Object.keys(rules);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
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

export function isThenable(value: unknown): boolean {
  return isFunction((value as PromiseLike<unknown> | undefined)?.then);
}

/** A class name such as "Binary", read from the prototype, where a request's data cannot be. */
export function classOf(value: unknown): string | undefined {
  if (!value || typeof value !== "object") return undefined;
  return Object.getPrototypeOf(value)?.constructor?.name;
}

export const MIN_COST = 4;
export const MAX_COST = 31;

/** The variants that new hashes may have. They give the same digest. */
export const NEW_VARIANTS = ["2a", "2b", "2y"] as const;
export type NewVariant = (typeof NEW_VARIANTS)[number];

export function isCost(value: unknown): value is number {
  return isInteger(value, MIN_COST, MAX_COST);
}

export const COST: Rule = [isCost, `a whole number from ${MIN_COST} to ${MAX_COST}`];
export const VARIANT = oneOf(...NEW_VARIANTS);

const MAX_THREADS = 256;

export const THREADS: Rule = [
  (value) => value === "auto" || isInteger(value, 0, MAX_THREADS),
  `a whole number from 0 to ${MAX_THREADS}, or "auto"`,
];

// prettier-ignore
/** A cost. Each step doubles the work. */
export type Cost =
  | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17
  | 18 | 19 | 20 | 21 | 22 | 23 | 24 | 25 | 26 | 27 | 28 | 29 | 30 | 31;

/** No number has this type. The compiler shows its name when it refuses a cost. */
interface CostMustBeAWholeNumberFrom4To31 {
  readonly impossible: never;
}

/** Takes any `number`, which is checked at run time, but no impossible literal. */
export type CheckedCost<Given extends number> = Given &
  (number extends Given ? unknown : Cost | CostMustBeAWholeNumberFrom4To31);
