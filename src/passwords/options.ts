import { KEY_BYTES, bytesOf, isBytes } from "../bcrypt/key.js";
import type { NewVariant } from "../support/choices.js";
import {
  BOOLEAN,
  FUNCTION,
  faultIn,
  isFunction,
  isOptions,
  isWhole,
  oneOf,
  type Rule,
} from "../support/options.js";
import { COST, VARIANT, badOptions, checkOptions, listOf } from "./common/option-rules.js";
import { bareScheme } from "./prehashes/index.js";
import { NAMED_PREHASHES } from "./prehashes/named.js";
import { customScheme } from "./schemes/custom.js";
import { schemesOf } from "./schemes/index.js";
import { BUILT_IN_DIGESTS, usersDigest, type OldDigest } from "./schemes/old-digests.js";
import { passlibV2 } from "./schemes/passlib.js";
import { plain } from "./schemes/plain.js";
import type { Reader, Scheme } from "./schemes/scheme.js";
import { DIGEST_NAME, wrappedScheme } from "./schemes/wrapped.js";
import { DEFAULT_MAX_STORED_LENGTH } from "./stored/parse.js";
import type { ReadingsConfig } from "./stored/readings.js";
import { LONGEST_STORED, PEPPER_BYTES, PEPPER_ID } from "./stored/seal.js";
import type { CustomFormat, LegacyFormat, Pepper, PolicyOptions } from "./types.js";

/** A policy's options: checked, completed, and copied so that later changes cannot reach them. */
export interface PolicyConfig extends ReadingsConfig {
  /** The scheme, variant and cost of new hashes. */
  scheme: Scheme;
  variant: NewVariant;
  cost: number;
  long: "reject" | "prehash";
  acceptTruncated: boolean;
  normalize: PolicyOptions["normalize"];
  minLength: number;
  maxPasswordBytes: number;
  digests: readonly OldDigest[];
  wrapped: Scheme;
  /** The scheme under which an unknown user is checked. */
  decoy: Scheme;
}

function isPepper(pepper: Pepper | undefined): boolean {
  if (typeof pepper?.id !== "string" || !PEPPER_ID.test(pepper.id)) return false;
  return isBytes(pepper.key) && pepper.key.length === PEPPER_BYTES;
}

function areDigests(digests: unknown): boolean {
  const isNew = (name: string): boolean =>
    DIGEST_NAME.test(name) && BUILT_IN_DIGESTS.every((each) => each.name !== name);
  if (!isOptions(digests)) return false;
  return Object.entries(digests).every(([name, digest]) => isNew(name) && isFunction(digest));
}

/** By its shape, since `require` and `import` each load their own readers. */
function isReader(format: unknown): format is Reader {
  const { schemes, verify } = Object(format) as Partial<Reader & CustomFormat>;
  return !verify && Array.isArray(schemes) && schemes.every((each) => isFunction(each?.derive));
}

function isCustomFormat(format: CustomFormat | undefined): boolean {
  return isFunction(format?.identify) && isFunction(format?.verify);
}

function isPrehash(prehash: unknown): boolean {
  if (!isOptions(prehash)) return isFunction(prehash) || NAMED_PREHASHES.has(prehash as string);
  const hasApply = isFunction((prehash as { apply?: unknown }).apply);
  return hasApply && !faultIn(prehash, { apply: FUNCTION, exact: BOOLEAN });
}

const POLICY: Record<keyof PolicyOptions, Rule> = {
  cost: COST,
  variant: VARIANT,
  long: oneOf("reject", "prehash"),
  acceptTruncated: BOOLEAN,
  normalize: oneOf("NFC", "NFKC"),
  maxCost: COST,
  minLength: [(value) => isWhole(value, 0), "a whole number from 0 up"],
  maxPasswordBytes: [(value) => isWhole(value, 1), "a whole number from 1 up"],
  maxStoredLength: [
    (value) => isWhole(value, LONGEST_STORED + 1),
    `a whole number from ${LONGEST_STORED + 1} up`,
  ],
  peppers: listOf(
    isPepper,
    `{ id, key }: each id 1 to 16 letters, digits, - or _, and each key a Uint8Array of exactly ${PEPPER_BYTES} bytes`,
  ),
  requireSealed: BOOLEAN,
  digests: [
    areDigests,
    "an object of functions, each with a name of 1 to 16 letters, digits, - or _ that is not built in",
  ],
  formats: listOf<CustomFormat | undefined>(
    (format) => isCustomFormat(format) || isReader(format),
    "{ identify, verify }, both functions, or of readers such as phpass() and ...legacyFormats",
  ),
  prehashes: listOf(
    isPrehash,
    `functions, { apply, exact }, or the names ${Array.from(NAMED_PREHASHES.keys()).join(", ")}`,
  ),
};

function conflictIn(config: PolicyConfig, hasPrehashes: boolean): string | undefined {
  if (config.maxCost < config.cost) return "maxCost must not be below cost";
  const mostBytes = Math.min(
    config.maxPasswordBytes,
    config.long === "reject" ? KEY_BYTES : Infinity,
  );
  if (config.minLength > mostBytes)
    return `minLength is above the ${mostBytes} bytes that hash takes`;
  if (new Set(config.peppers.map(({ id }) => id)).size < config.peppers.length) {
    return "two peppers have the same id";
  }
  if (config.requireSealed && config.peppers.length === 0) return "requireSealed needs peppers";
  if (hasPrehashes && config.long === "reject") {
    return 'prehashes needs long: "prehash", so that upgraded hashes can be told from old ones';
  }
  return undefined;
}

function schemesIn(formats: readonly (CustomFormat | LegacyFormat)[]): Scheme[] {
  const schemes: Scheme[] = [];
  for (const format of formats) {
    if (isReader(format)) schemes.push(...format.schemes);
    else schemes.push(customScheme(format as CustomFormat));
  }
  return schemes;
}

export function configOf<Given extends number>(options: PolicyOptions<Given>): PolicyConfig {
  checkOptions("createPolicy", options, POLICY);
  const { cost = 12, long = "reject", peppers = [], prehashes = [] } = options;
  const { maxStoredLength = DEFAULT_MAX_STORED_LENGTH } = options;
  const hasPrehashes = prehashes.length > 0;
  const scheme = long === "prehash" ? passlibV2 : plain;
  const bare = bareScheme(prehashes);
  const digests = [...BUILT_IN_DIGESTS, ...Object.entries(options.digests ?? {}).map(usersDigest)];
  const wrapped = wrappedScheme(digests);
  const formats = schemesIn(options.formats ?? []);
  const readers = formats.filter(({ name }) => name !== "custom");
  const config: PolicyConfig = {
    scheme,
    variant: long === "prehash" ? "2b" : (options.variant ?? "2b"),
    cost,
    long,
    acceptTruncated: options.acceptTruncated ?? true,
    normalize: options.normalize,
    maxCost: options.maxCost ?? Math.max(cost, 16),
    minLength: options.minLength ?? 0,
    maxPasswordBytes: options.maxPasswordBytes ?? 4096,
    maxStoredLength,
    peppers: peppers.map(({ id, key }) => ({ id, key: bytesOf(key) })),
    requireSealed: options.requireSealed ?? false,
    digests,
    wrapped,
    formats,
    schemes: schemesOf(bare, wrapped, formats),
    decoy: hasPrehashes ? bare : scheme,
    withoutCustom: {
      schemes: schemesOf(bare, wrapped, readers),
      formats: readers,
      maxStoredLength,
    },
  };
  const conflict = conflictIn(config, hasPrehashes);
  if (conflict) throw badOptions("createPolicy", conflict);
  return config;
}
