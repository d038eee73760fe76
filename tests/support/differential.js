// Tools for holding an entry to the library that it replaces.
import { expect } from "chai";
import fc from "fast-check";
import { inFreshProcess } from "./process.js";

export const CALLBACK = Symbol("a callback");

/** bcryptjs ends two messages with characters that may be a password's. We leave those out. */
const messageOf = ({ message }) =>
  message.replace(/^(Invalid salt (?:version|revision)): .*/s, "$1");

/** What a call gives and by which route. */
export async function observe(library, name, args) {
  let result, callback;
  let returned = false;
  const called = new Promise((resolve) => {
    callback = (error, value) =>
      resolve(
        error ? { failed: messageOf(error), returned } : { called: [error, value], returned },
      );
  });
  try {
    result = library[name](...args.map((each) => (each === CALLBACK ? callback : each)));
    returned = true;
  } catch (error) {
    return { threw: messageOf(error) };
  }
  if (result === undefined && args.includes(CALLBACK)) return called;
  if (!(result instanceof Promise)) return { result };
  return result.then(
    (resolved) => ({ resolved }),
    (error) => ({ rejected: messageOf(error) }),
  );
}

/** Hides the random part of a new salt or hash. */
export const shapeOf = (seen) =>
  JSON.stringify(seen).replace(/(\$2[ab]\$\d\d\$)([./\w]+)/, (_, head, tail) => head + tail.length);

export function comparing(ours, theirs) {
  async function same(name, args, view = (seen) => seen) {
    const seen = [await observe(ours, name, args), await observe(theirs, name, args)];
    expect(view(seen[0]), name).to.eql(view(seen[1]));
  }

  async function sameInEveryForm(name, args, view) {
    await same(`${name}Sync`, args, view);
    await same(name, args, view);
    await same(name, [...args, CALLBACK], view);
  }
  return { same, sameInEveryForm };
}

export const check = (...parts) => fc.assert(fc.asyncProperty(...parts));
export const many = (...parts) =>
  fc.assert(fc.asyncProperty(...parts), { numRuns: 6 * fc.readConfigureGlobal().numRuns });

export const WRONG = [
  undefined,
  null,
  true,
  false,
  NaN,
  {},
  [],
  ["a"],
  4n,
  Symbol.iterator,
  new String("a"),
];

/** How the process hears of an async callback that fails, after a result and after an error. */
export function failuresOfCallbacks(library) {
  async function body(require, name) {
    const origins = [];
    process.on("uncaughtException", (_, origin) => origins.push(origin));
    for (const password of ["a", null])
      require(name).hash(password, 4, () => Promise.reject(new Error()));
    await new Promise((resolve) => process.once("beforeExit", resolve));
    return origins;
  }
  return inFreshProcess(body, { data: library });
}
