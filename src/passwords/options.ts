import { bytesOf, isBytes } from "../bcrypt/key.js";
import type { NewVariant } from "../support/choices.js";
import { BOOLEAN, isFunction, isWhole, oneOf, type Rule } from "../support/options.js";
import type { Format } from "./formats/format.js";
import { passlibV2 } from "./formats/passlib.js";
import { bare } from "./formats/plain.js";
import { BUILT_IN_DIGESTS, SCHEME_NAME } from "./formats/wrapped.js";
import { COST, VARIANT, badOptions, checkOptions, listOf } from "./option-rules.js";
import { NAMED_PREHASHES, prehashRecipe, type PrehashRecipe } from "./prehashes.js";
import { LONGEST_STORED, PEPPER_BYTES, PEPPER_ID } from "./seal.js";
import { DEFAULT_MAX_STORED_LENGTH } from "./stored.js";
import type { CustomFormat, Digest, Pepper, PolicyOptions } from "./types.js";

/** A policy's options: checked, completed, and copied so that later changes cannot reach them. */
export interface Rules {
  cost: number;
  /** The format and variant of new hashes. */
  format: Format;
  variant: NewVariant;
  acceptTruncated: boolean;
  normalize: PolicyOptions["normalize"];
  maxCost: number;
  maxPasswordBytes: number;
  maxStoredLength: number;
  peppers: readonly Pepper[];
  requireSealed: boolean;
  digests: ReadonlyMap<string, Digest>;
  formats: readonly CustomFormat[];
  prehashes: readonly PrehashRecipe[];
}

const POLICY: Record<keyof PolicyOptions, Rule> = {
  cost: COST,
  variant: VARIANT,
  long: oneOf("reject", "prehash"),
  acceptTruncated: BOOLEAN,
  normalize: oneOf("NFC", "NFKC"),
  maxCost: COST,
  maxPasswordBytes: [(value) => isWhole(value, 1), "a whole number from 1 up"],
  maxStoredLength: [
    (value) => isWhole(value, LONGEST_STORED + 1),
    `a whole number from ${LONGEST_STORED + 1} up`,
  ],
  peppers: listOf<Pepper | undefined>(
    (pepper) =>
      typeof pepper?.id === "string" &&
      PEPPER_ID.test(pepper.id) &&
      isBytes(pepper.key) &&
      pepper.key.length === PEPPER_BYTES,
    `{ id, key }: each id 1 to 16 letters, digits, - or _, and each key a Uint8Array of exactly ${PEPPER_BYTES} bytes`,
  ),
  requireSealed: BOOLEAN,
  digests: [
    (value) =>
      Object.prototype.toString.call(value) === "[object Object]" &&
      Object.entries(value as object).every(
        ([name, digest]) =>
          SCHEME_NAME.test(name) && !BUILT_IN_DIGESTS.has(name) && isFunction(digest),
      ),
    "an object of functions, each with a name of 1 to 16 letters, digits, - or _ that is not built in",
  ],
  formats: listOf<CustomFormat | undefined>(
    (format) => isFunction(format?.identify) && isFunction(format?.verify),
    "{ identify, verify }, both functions",
  ),
  prehashes: listOf<string>(
    (prehash) => isFunction(prehash) || NAMED_PREHASHES.has(prehash),
    `functions, or the names ${Array.from(NAMED_PREHASHES.keys()).join(", ")}`,
  ),
};

function conflictIn(rules: Rules): string | undefined {
  if (rules.maxCost < rules.cost) return "maxCost must not be below cost";
  if (new Set(rules.peppers.map(({ id }) => id)).size < rules.peppers.length) {
    return "two peppers have the same id";
  }
  if (rules.requireSealed && rules.peppers.length === 0) return "requireSealed needs peppers";
  if (rules.prehashes.length > 0 && rules.format === bare) {
    return 'prehashes needs long: "prehash", so that upgraded rows can be told from old ones';
  }
  return undefined;
}

export function rulesOf<Given extends number>(options: PolicyOptions<Given>): Rules {
  checkOptions("createPolicy", options, POLICY);
  const { cost = 12, peppers = [], digests = {}, formats = [], prehashes = [] } = options;
  const prehashed = options.long === "prehash";
  const rules: Rules = {
    cost,
    format: prehashed ? passlibV2 : bare,
    variant: prehashed ? "2b" : (options.variant ?? "2b"),
    acceptTruncated: options.acceptTruncated ?? true,
    normalize: options.normalize,
    maxCost: options.maxCost ?? Math.max(cost, 16),
    maxPasswordBytes: options.maxPasswordBytes ?? 4096,
    maxStoredLength: options.maxStoredLength ?? DEFAULT_MAX_STORED_LENGTH,
    peppers: peppers.map(({ id, key }) => ({ id, key: bytesOf(key) })),
    requireSealed: options.requireSealed ?? false,
    digests: new Map([...BUILT_IN_DIGESTS, ...Object.entries(digests)]),
    formats: [...formats],
    prehashes: prehashes.map(prehashRecipe),
  };
  const conflict = conflictIn(rules);
  if (conflict) throw badOptions("createPolicy", conflict);
  return rules;
}
