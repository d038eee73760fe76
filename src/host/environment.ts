// Settings from environment variables, and warnings to whoever runs the process.
import { tryOrUndefined, withName } from "../support/error.js";
import type { Rule } from "../support/validate.js";
import { denoForbids, globals, hasNodeApi, singleton } from "./runtime.js";

const warned = singleton("warned", () => new Set<string>());

/** Returns whether the process has taken the warning. Its owner may have silenced warnings. */
function emitOn(process: NodeJS.Process, warning: Error): boolean {
  // `emitWarning` alone would wait for a tick that a blocking hash can hold off for days.
  if (process.emit("warning", warning)) return true;
  // Older Deno prints no warning by itself.
  if (!hasNodeApi() || globals.Deno) return false;
  // Under Jest, only `emitWarning` reaches the listeners of the real process.
  process.emitWarning(warning.message);
  return true;
}

export function warn(message: string): void {
  const warning = withName(new Error(message), "Warning");
  if (tryOrUndefined(() => emitOn(globals.process!, warning))) return;
  tryOrUndefined(() => globals.console!.warn(message));
}

export function warnOnce(message: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  warn(message);
}

/** Gives nothing for a variable that is not set, or may not be read. */
export function variableText(variable: string): string | undefined {
  return tryOrUndefined(() => {
    if (denoForbids({ name: "env", variable })) return undefined;
    // Deno 1 has no `process` outside npm packages.
    return globals.process?.env[variable] ?? globals.Deno?.env.get(variable);
  });
}

/**
 * The value of a variable, with digits as a number, if it is set and valid. The variable is read
 * at each call, since a `.env` file is often loaded after the imports.
 */
export function fromEnvironment<Value>(
  variable: string,
  [accepts, expected]: Rule,
): Value | undefined {
  const text = variableText(variable)?.trim();
  if (!text) return undefined;
  const value = /^(\d+|Infinity)$/.test(text) ? Number(text) : text;
  if (accepts(value)) return value as Value;
  // Throwing here would fail every login over one setting.
  warnOnce(`${variable} is ignored: it must be ${expected}`);
  return undefined;
}
