import { VERSION } from "../version.js";

/**
 * The global object, with everything optional. Reaching globals through it, and never by their bare
 * names, keeps bundlers from adding polyfills or warnings.
 */
export const globals: Partial<typeof globalThis> & { WebSocketPair?: unknown } = globalThis;

/** What only some builds can import. A file in `runtimes/` fills this in. */
export interface Host {
  nodeCrypto?: typeof import("node:crypto");
  /** For runtimes that refuse to compile WebAssembly from bytes. */
  compiledKernel?: WebAssembly.Module;
}

/**
 * One value for the whole process, however many copies of this release are loaded: `require`,
 * `import` and each entry bring their own.
 */
export function shared<Value>(name: string, create: () => Value): Value {
  const key = Symbol.for(`bcrypt-shoal@${VERSION}/${name}`);
  const value = (Reflect.get(globals, key) as Value | undefined) ?? create();
  // Where the global object is frozen this does nothing, and each copy keeps its own value.
  Reflect.defineProperty(globals, key, { value });
  return value;
}

export const host: Host = shared("host", () => ({}));

export function builtinModule<Module>(name: string): Module | undefined {
  try {
    const { process } = globals;
    // Node before 20.16 has only the second way.
    return (process?.getBuiltinModule?.(name) ?? process?.mainModule?.require(name)) as Module;
  } catch {
    return undefined; // Next.js edge has the function, and throws when it is called.
  }
}
