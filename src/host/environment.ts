// Settings from environment variables, and warnings to whoever runs the process.
import { denoForbids, globals, shared, unlessItThrows } from "./globals.js";
import type { Rule } from "../support/options.js";
import { withName } from "../support/refusal.js";

const warned = shared("warned", () => new Set<string>());

/** Under Node's `--no-warnings` nothing listens, and nothing should be printed. */
function isHeard(process: NodeJS.Process, warning: Error): boolean {
  return process.emit("warning", warning) || "noProcessWarnings" in process;
}

/** Not `process.emitWarning`, which waits for a tick that a blocking hash can hold off for days. */
export function warn(message: string): void {
  const warning = withName(new Error(message), "Warning");
  if (unlessItThrows(() => isHeard(globals.process!, warning))) return;
  unlessItThrows(() => globals.console!.warn(message));
}

export function warnOnce(message: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  warn(message);
}

/** Gives nothing for a variable that is not set, or may not be read. */
export function variableText(variable: string): string | undefined {
  return unlessItThrows(() => {
    if (denoForbids({ name: "env", variable })) return undefined;
    // Deno 1 has no `process` outside npm packages.
    return globals.process?.env[variable] ?? globals.Deno?.env.get(variable);
  });
}

/**
 * The value of a variable, with digits as a number, if it is set and `rule` accepts it. It is read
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
