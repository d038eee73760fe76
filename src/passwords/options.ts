import { KEY_BYTES, bytesOf, isBytes } from "../bcrypt/key.js";
import { badOptions, checkOptions } from "../errors/password-error.js";
import {
  BOOLEAN,
  COST,
  FUNCTION,
  NEW_VARIANTS,
  VARIANT,
  isFunction,
  isInteger,
  isOptions,
  oneOf,
  validateOptions,
  type NewVariant,
  type Rule,
} from "../support/validate.js";
import { unprefixedScheme } from "./prehashes/index.js";
import { NAMED_PREHASHES } from "./prehashes/named.js";
import { PREFIXED, passlibV2, plain } from "./schemes/built-in.js";
import { customScheme } from "./schemes/custom.js";
import type { Reader, Scheme } from "./schemes/scheme.js";
import { BUILT_IN_DIGESTS, customDigest, wrappedScheme } from "./schemes/wrapped.js";
import type { DigestScheme } from "./schemes/wrapped.js";
import type { ParseConfig } from "./stored/parse.js";
import { MAX_STORED_CHARS } from "../formats/catalog.js";
import type { CustomFormat, LegacyFormat, Pepper, PolicyOptions } from "./types.js";

/** A pepper's id or a digest's name, which stands in stored hashes. */
const NAME = /^[\w-]{1,16}$/;
const PEPPER_BYTES = 32;

/** A policy's options: checked, completed, and copied so that later changes cannot reach them. */
export interface PolicyConfig extends ParseConfig {
  /** The scheme, variant and cost of new hashes. */
  scheme: Scheme;
  variant: NewVariant;
  cost: number;
  /** The variants that need no rehash. Another system that shares the table may insist on its own. */
  keptVariants: readonly string[];
  long: "reject" | "prehash";
  acceptTruncated: boolean;
  normalize: PolicyOptions["normalize"];
  maxCost: number;
  minLength: number;
  maxPasswordBytes: number;
  digests: readonly DigestScheme[];
  wrapped: Scheme;
  /** The scheme under which an unknown user is checked. */
  decoy: Scheme;
}

function listOf<Item>(accepts: (item: Item) => boolean, expected: string): Rule {
  // `Array.from` turns holes into undefined, which `every` would pass over.
  return [
    (value) => Array.isArray(value) && Array.from(value).every(accepts),
    `a list of ${expected}`,
  ];
}

function wholeNumberFrom(min: number): Rule {
  return [(value) => isInteger(value, min), `a whole number from ${min} up`];
}

/** Accepts a bare function, or `{ apply, exact }`. */
function isCustomFunction(given: unknown): boolean {
  if (!isOptions(given)) return isFunction(given);
  const hasApply = isFunction((given as { apply?: unknown }).apply);
  return hasApply && !validateOptions(given, { apply: FUNCTION, exact: BOOLEAN });
}

function isPepper(pepper: Pepper | undefined): boolean {
  if (typeof pepper?.id !== "string" || !NAME.test(pepper.id)) return false;
  return isBytes(pepper.key) && pepper.key.length === PEPPER_BYTES;
}

function areDigests(digests: unknown): boolean {
  const isNew = (name: string): boolean =>
    NAME.test(name) && BUILT_IN_DIGESTS.every((each) => each.name !== name);
  if (!isOptions(digests)) return false;
  return Object.entries(digests).every(([name, digest]) => isNew(name) && isCustomFunction(digest));
}

/** A reader is known by its shape, since `require` and `import` each load their own. */
function isReader(format: unknown): format is Reader {
  const { schemes, verify } = Object(format) as Partial<Reader & CustomFormat>;
  return !verify && Array.isArray(schemes) && schemes.every((each) => isFunction(each?.derive));
}

function isCustomFormat(format: unknown): boolean {
  const { identify, verify, upgrade = false } = Object(format) as CustomFormat;
  const isUpgrade = typeof upgrade === "boolean" || isFunction(upgrade);
  return isFunction(identify) && isFunction(verify) && isUpgrade;
}

const POLICY: Record<keyof PolicyOptions, Rule> = {
  cost: COST,
  variant: VARIANT,
  long: oneOf("reject", "prehash"),
  acceptTruncated: BOOLEAN,
  normalize: oneOf("NFC", "NFKC"),
  maxCost: COST,
  minLength: wholeNumberFrom(0),
  maxPasswordBytes: wholeNumberFrom(1),
  maxStoredLength: wholeNumberFrom(MAX_STORED_CHARS + 1),
  peppers: listOf(
    isPepper,
    `{ id, key }, where each id is 1 to 16 letters, digits, - or _, and each key is a Uint8Array of exactly ${PEPPER_BYTES} bytes`,
  ),
  requireSealed: BOOLEAN,
  digests: [
    areDigests,
    "an object whose values are functions or { apply, exact }. Each key must be 1 to 16 letters, digits, - or _, and must not name a built-in scheme",
  ],
  formats: listOf(
    (format) => isCustomFormat(format) || isReader(format),
    "readers, such as phpass() and ...legacyFormats, or custom formats. A custom format has the functions identify and verify, and its upgrade must be true, false or a function",
  ),
  prehashes: listOf(
    (prehash) => NAMED_PREHASHES.has(prehash as string) || isCustomFunction(prehash),
    `functions, { apply, exact }, or the names ${Array.from(NAMED_PREHASHES.keys()).join(", ")}`,
  ),
};

function conflictIn(config: PolicyConfig, hasPrehashes: boolean): string | undefined {
  const { cost, maxCost, minLength, maxPasswordBytes, long, peppers } = config;
  if (maxCost < cost) return "maxCost must not be below cost";
  const maxBytes = Math.min(maxPasswordBytes, long === "reject" ? KEY_BYTES - 1 : Infinity);
  if (minLength > maxBytes)
    return `minLength is above ${maxBytes}, which is the most bytes that this policy hashes`;
  const ids = new Set(peppers.map(({ id }) => id));
  if (ids.size < peppers.length) return "two peppers have the same id";
  if (config.requireSealed && config.peppers.length === 0) return "requireSealed needs peppers";
  if (hasPrehashes && config.long === "reject") {
    return 'prehashes needs long: "prehash", so that upgraded hashes can be told from old ones';
  }
  return undefined;
}

function schemesIn(formats: readonly (CustomFormat | LegacyFormat)[]): Scheme[] {
  const all: Scheme[] = [];
  for (const format of formats) {
    all.push(...(isReader(format) ? format.schemes : [customScheme(format as CustomFormat)]));
  }
  // The first reader of a format sets its limits. Argon2's differ in their functions, so each is tried.
  const alike = ({ id }: Scheme): Scheme[] => all.filter((scheme) => scheme.id === id);
  const firsts = all.filter((scheme) => scheme.id === "custom" || scheme === alike(scheme)[0]);
  return Array.from(new Set(firsts), (first): Scheme => {
    if (first.id !== "argon2") return first;
    return {
      ...first,
      candidates: (typed) => alike(first).map((scheme) => ({ ...typed, scheme })),
    };
  });
}

export function configOf<Given extends number>(options: PolicyOptions<Given>): PolicyConfig {
  checkOptions("createPolicy", options, POLICY);
  const { cost = 12, long = "reject", peppers = [], prehashes = [] } = options;
  const hasPrehashes = prehashes.length > 0;
  const scheme = long === "prehash" ? passlibV2 : plain;
  const variant = long === "prehash" ? "2b" : options.variant;
  const bare = unprefixedScheme(prehashes);
  const digests = [...BUILT_IN_DIGESTS, ...Object.entries(options.digests ?? {}).map(customDigest)];
  const wrapped = wrappedScheme(digests);
  const formats = schemesIn(options.formats ?? []);
  const builtIn = [bare, ...PREFIXED, wrapped];
  const config: PolicyConfig = {
    scheme,
    variant: variant ?? "2b",
    keptVariants: variant ? [variant] : NEW_VARIANTS,
    cost,
    long,
    acceptTruncated: options.acceptTruncated ?? true,
    normalize: options.normalize,
    maxCost: options.maxCost ?? Math.max(cost, 16),
    minLength: options.minLength ?? 0,
    maxPasswordBytes: options.maxPasswordBytes ?? 4096,
    maxStoredLength: options.maxStoredLength ?? 1024,
    peppers: peppers.map(({ id, key }) => ({ id, key: bytesOf(key) })),
    requireSealed: options.requireSealed ?? false,
    digests,
    wrapped,
    builtIn,
    formats,
    schemes: [...builtIn, ...formats],
    decoy: hasPrehashes ? bare : scheme,
  };
  const conflict = conflictIn(config, hasPrehashes);
  if (conflict) throw badOptions("createPolicy", conflict);
  return config;
}
