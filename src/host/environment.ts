// Settings from environment variables, and warnings to whoever runs the process.
import { denoForbids, globals, shared, unlessItThrows } from "./globals.js";
import type { Rule } from "../support/options.js";

const warned = shared("warned", () => new Set<string>());

/** Under Node's `--no-warnings` nothing listens, and nothing should be printed. */
function isHeard(process: NodeJS.Process, warning: Error): boolean {
  return process.emit("warning", warning) || "noProcessWarnings" in process;
}

/** Not `process.emitWarning`, which waits for a tick that a blocking hash can hold off for days. */
export function warnOnce(message: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  const warning = Object.assign(new Error(message), { name: "Warning" });
  if (unlessItThrows(() => isHeard(globals.process!, warning))) return;
  unlessItThrows(() => globals.console!.warn(message));
}

/**
 * The value of a variable, with digits as a number, if it is set and `rule` accepts it. It is read
 * at each call, since a `.env` file is often loaded after the imports.
 */
export function fromEnvironment<Value>(
  variable: string,
  [accepts, expected]: Rule,
): Value | undefined {
  const text = unlessItThrows(() => {
    return denoForbids({ name: "env", variable }) ? "" : globals.process?.env[variable]?.trim();
  });
  if (!text) return undefined;
  const value = /^(\d+|Infinity)$/.test(text) ? Number(text) : text;
  if (accepts(value)) return value as Value;
  // Throwing here would fail every login over one setting.
  warnOnce(`${variable} is ignored: it must be ${expected}`);
  return undefined;
}
