// What the runtime offers: its globals and modules, and the host that the entry has picked.
import { messageOf, tryOrUndefined } from "../support/error.js";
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
  return {}; // Postman's sandbox has no global object.
}

/** Node's globals are reached through this object, so that bundlers add no polyfill or warning. */
export const globals = findGlobalObject();

/** Some sandboxes have `crypto` as a bare name only. */
export function webCrypto(): Crypto | undefined {
  return typeof crypto === "object" ? crypto : undefined;
}

/** workerd is the runtime of Cloudflare Workers. */
export function isWorkerd(): boolean {
  return typeof globals.WebSocketPair === "function";
}

/** Whether Node's own API is there, as in Bun and Deno too. Cloudflare has only a part of it. */
export function hasNodeApi(): boolean {
  return !isWorkerd() && tryOrUndefined(() => globals.process!.versions.node) !== undefined;
}

/** A build from other sources has another key, even at the same version. */
const SHARED_KEY = Symbol.for(`bcrypt-shoal/${BUILD_ID}`);

/** The values that are kept on `holder`, or nothing if it takes no new property. */
function valuesOn(holder: object): Map<string, unknown> | undefined {
  if (!(SHARED_KEY in holder)) Reflect.defineProperty(holder, SHARED_KEY, { value: new Map() });
  return Reflect.get(holder, SHARED_KEY);
}

// A hardened host may have frozen the global object.
const commonValues = valuesOn(globals) ?? tryOrUndefined(() => valuesOn(globals.process!));
const sharedValues = commonValues ?? new Map<string, unknown>();

/** Whether this copy of the library can share nothing with one that is loaded later. */
export const isIsolated = commonValues === undefined;

/** One value for all copies of this build: `require`, `import` and each script bring their own. */
export function singleton<Value>(name: string, create: () => Value): Value {
  if (!sharedValues.has(name)) sharedValues.set(name, create());
  return sharedValues.get(name) as Value;
}

/** Loads one of Node's modules in ways that bundlers do not follow. */
export function builtinModule<Module>(name: string): Module | undefined {
  // Next.js edge has `getBuiltinModule`, but throws when it is called.
  return tryOrUndefined(() => {
    const { process } = globals;
    if (process?.getBuiltinModule) return process.getBuiltinModule(name) as Module;
    // Node before 20.16 has only a CommonJS module's `require`.
    const loader = typeof commonJsModule === "object" ? commonJsModule : process?.mainModule;
    return loader?.require(name) as Module;
  });
}

/**
 * Without a permission Deno would throw, or on a terminal stop to ask for it. A Deno that cannot be
 * asked, such as Deno Deploy Classic, forbids nothing here.
 */
export function denoForbids(permission: object): boolean {
  const answer = globals.Deno?.permissions?.querySync?.(permission);
  return answer !== undefined && answer.state !== "granted";
}

export interface Host {
  /** Copies of one build share an engine only if they have the same host. */
  readonly name: string;
  /** Gives nothing where there is no such module, and throws where it cannot be loaded. */
  nodeCrypto: () => typeof import("node:crypto") | undefined;
  /** Why a WebAssembly memory would take room that the application may need, if it would. */
  noRoomForWasm(): string | undefined;
  /** Whether the processor is AMD's, or of a make that cannot be told. The answer never changes. */
  mayBeAmd(): boolean;
}

export const ADDRESS_LIMIT = "the address space is limited (ulimit -v)";

let hasRoom: boolean | undefined;

/**
 * V8 reserves 10 GB of address space for each WebAssembly memory. Where only one fits, the kernel
 * would leave none for the application's `fetch`. V8 frees these two when it needs their room.
 */
function twoMemoriesFit(): boolean {
  const reserve = (): unknown => new WebAssembly.Memory({ initial: 1, maximum: 1 });
  return tryOrUndefined(() => [reserve(), reserve()]) !== undefined;
}

/** The portable host assumes nothing but the language, and uses what else it finds. */
export const portableHost: Host = {
  name: "portable",
  nodeCrypto: () => builtinModule("crypto"),
  noRoomForWasm() {
    hasRoom ??= globals.process?.platform !== "linux" || twoMemoriesFit();
    return hasRoom ? undefined : ADDRESS_LIMIT;
  },
  mayBeAmd: () => true,
};

export let host = portableHost;

export function useHost(chosen: Host): void {
  host = chosen;
}

/** Says why Node's crypto cannot be loaded, where the runtime has it. */
export function whyNoNodeCrypto(): string | undefined {
  try {
    host.nodeCrypto();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
