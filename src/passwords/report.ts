// Counts what a table holds. It keeps no value, so its memory does not grow with the table.
import { isPassword } from "../bcrypt/key.js";
import { PasswordError, checkOptions } from "../errors/password-error.js";
import { RUN_RULES } from "../engine/options.js";
import { isFunction } from "../support/validate.js";
import { formatOf } from "./inspect.js";
import { inSlices } from "./interruptible.js";
import type { PolicyConfig } from "./options.js";
import { needsRehash } from "./rehash.js";
import { explain } from "./stored/diagnose.js";
import { checkUsable, open, parse } from "./stored/parse.js";
import type { HashOptions, Report } from "./types.js";

/** A message may hold a pepper's id or a work factor, so the number of messages needs a limit. */
const MAX_CAUSES = 50;

type Values = Iterable<unknown> & AsyncIterable<unknown>;

function hasKey(counts: object, key: string | number): boolean {
  return Object.prototype.hasOwnProperty.call(counts, key);
}

/** A pepper may be named "constructor" or "__proto__", which plain assignment gets wrong. */
function addOne<Key extends string | number>(counts: Partial<Record<Key, number>>, key: Key): void {
  const value = hasKey(counts, key) ? counts[key]! + 1 : 1;
  const attributes = { enumerable: true, writable: true, configurable: true };
  Object.defineProperty(counts, key, { ...attributes, value });
}

async function countHash(value: unknown, config: PolicyConfig, report: Report): Promise<void> {
  const parsed = value === null || value === undefined ? undefined : parse(value, config);
  if (!parsed) {
    report.noPassword++;
    return;
  }
  const [hash] = await open(parsed, config);
  checkUsable(hash, config.maxCost);

  addOne(report.formats, formatOf(hash));
  if (hash.firstCost) addOne(report.strengthened, hash.scheme.name);
  addOne(report.costs, parsed.cost);
  if (parsed.sealed) addOne(report.peppers, parsed.sealed.pepperId);
  else report.unsealed++;
  if (needsRehash(config, parsed)) report.needsRehash++;
}

function countError(thrown: unknown, { unreadable, causes }: Report): void {
  const error = explain(thrown);
  // What a user's own code throws may quote the value.
  const { code, message } =
    error instanceof PasswordError
      ? error
      : new PasswordError(
          "ERR_OPTIONS",
          "A custom format's identify function threw, or reading the value did",
        );
  addOne(unreadable, code);
  if (hasKey(causes, message) || Object.keys(causes).length < MAX_CAUSES) addOne(causes, message);
}

/** `for await` would wait for a value that is a promise, and throw if that rejects. */
function iteratorOf(values: unknown): Iterator<unknown> | AsyncIterator<unknown> {
  const given = Object(values) as Values;
  const iterate = given[Symbol.asyncIterator] ?? given[Symbol.iterator];
  if (isFunction(iterate) && !isPassword(values)) return iterate.call(given);
  const message = "report takes a list of stored hashes: an iterable, or an async iterable";
  throw new PasswordError("ERR_ARGUMENT", message);
}

export async function report(
  config: PolicyConfig,
  values: unknown,
  options: Pick<HashOptions, "signal"> = {},
): Promise<Report> {
  checkOptions("report", options, { signal: RUN_RULES.signal });
  const iterator = iteratorOf(values);
  const counts: Report = {
    total: 0,
    formats: {},
    strengthened: {},
    costs: {},
    peppers: {},
    unsealed: 0,
    needsRehash: 0,
    noPassword: 0,
    unreadable: {},
    causes: {},
  };
  try {
    return await inSlices(options.signal, async (pause) => {
      for (;;) {
        await pause();
        const { done, value } = await iterator.next();
        if (done) return counts;
        counts.total++;
        await countHash(value, config, counts).catch((error: unknown) => countError(error, counts));
      }
    });
  } catch (error) {
    await iterator.return?.(); // The iterator may hold a database's cursor.
    throw error;
  }
}
