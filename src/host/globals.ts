import { BUILD_ID } from "../support/generated.js";

type Globals = Partial<typeof globalThis> & {
  Deno?: {
    env: { get(variable: string): string | undefined };
    permissions?: { querySync?(what: object): { state: string } };
  };
  EdgeRuntime?: unknown;
  WebSocketPair?: unknown;
};

function findGlobalObject(): Globals {
  if (typeof globalThis === "object") return globalThis;
  if (typeof self === "object") return self;
  return {}; // Postman's sandbox has none.
}

/**
 * The global object, with everything optional. Reaching Node's globals through it, and never by
 * their bare names, keeps bundlers from adding polyfills or warnings.
 */
export const globals = findGlobalObject();

/** Hardened hosts have globals that throw when they are read or called. */
export function unlessItThrows<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Some sandboxes have this as a bare name only. */
export function webCrypto(): Crypto | undefined {
  return typeof crypto === "object" ? crypto : undefined;
}

/** The runtime of Cloudflare Workers. */
export function isWorkerd(): boolean {
  return typeof globals.WebSocketPair === "function";
}

/** Whether Node's own API is there, as in Bun and Deno too. Cloudflare has only a part of it. */
export function hasNodeApi(): boolean {
  return !isWorkerd() && unlessItThrows(() => globals.process!.versions.node) !== undefined;
}

/** A build from other sources has another key, even at the same version. */
const SHARED_KEY = Symbol.for(`bcrypt-shoal/${BUILD_ID}`);

/** The values that are kept on `holder`, or nothing if it takes no new property. */
function valuesOn(holder: object): Map<string, unknown> | undefined {
  if (!(SHARED_KEY in holder)) Reflect.defineProperty(holder, SHARED_KEY, { value: new Map() });
  return Reflect.get(holder, SHARED_KEY);
}

// A hardened host may have frozen the global object.
const commonValues = valuesOn(globals) ?? unlessItThrows(() => valuesOn(globals.process!));
const sharedValues = commonValues ?? new Map<string, unknown>();

/** Whether this copy of the library can share nothing with one that is loaded later. */
export const isIsolated = commonValues === undefined;

/** One value for all copies of this build: `require`, `import` and each script bring their own. */
export function shared<Value>(name: string, create: () => Value): Value {
  if (!sharedValues.has(name)) sharedValues.set(name, create());
  return sharedValues.get(name) as Value;
}

/** One of Node's modules, reached in ways that bundlers do not follow. */
export function builtinModule<Module>(name: string): Module | undefined {
  try {
    const { process } = globals;
    if (process?.getBuiltinModule) return process.getBuiltinModule(name) as Module;
    // Node before 20.16 has only these ways.
    const loader = typeof commonJsModule === "object" ? commonJsModule : process?.mainModule;
    return loader?.require(name) as Module;
  } catch {
    return undefined; // Next.js edge has the function, and throws when it is called.
  }
}

/**
 * Without a permission Deno would throw, or on a terminal stop to ask for it. A Deno that cannot be
 * asked, such as Deno Deploy Classic, forbids nothing here.
 */
export function denoForbids(permission: object): boolean {
  const answer = globals.Deno?.permissions?.querySync?.(permission);
  return answer !== undefined && answer.state !== "granted";
}
