// Checks of options objects.

/** A test of an option's value, and the words for what passes it. */
export type Rule = [accepts: (value: unknown) => boolean, expected: string];

export const isFunction = (value: unknown): boolean => typeof value === "function";

export const FUNCTION: Rule = [isFunction, "a function"];
export const BOOLEAN: Rule = [(value) => typeof value === "boolean", "true or false"];

/** Not an array, a Date or a Promise. It may come from another realm. */
export function isOptions(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function isWhole(value: unknown, least: number, most = Infinity): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

export function oneOf(...choices: readonly string[]): Rule {
  return [
    (value) => choices.includes(value as string),
    `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
  ];
}

/** Says what is wrong with an options object, if anything. It never quotes a value. */
export function faultIn(options: unknown, rules: Record<string, Rule>): string | undefined {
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
