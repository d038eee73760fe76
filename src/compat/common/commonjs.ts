/**
 * Compiled imports look for these two members. With them, a default import finds the object, and
 * `import * as` gives the object itself, on which a test can spy. They stay out of `Object.keys`.
 */
export function withInterop<Api extends object>(api: Api): Api {
  return Object.defineProperties(api, {
    __esModule: { value: true, writable: true, configurable: true },
    default: { value: api, writable: true, configurable: true },
  });
}
