import { equalInConstantTime, type HashParams } from "../../bcrypt/hash-string.js";
import { isPassword, type Password } from "../../bcrypt/key.js";
import { refuseIfLong, truncation } from "../common/control.js";
import type { Derived } from "../common/types.js";
import { badArguments, firstFunction, isMissing } from "./arguments.js";
import { promiseOrCallback, type Callback } from "./callbacks.js";
import { compute, computeSync } from "./compute.js";
import { parseSalt } from "./parse.js";

const MISSING = "data and hash arguments required";
const WRONG_TYPE_SYNC = "data must be a string or Buffer and hash must be a string";
const WRONG_TYPE_ASYNC = "data and hash must be strings";

/**
 * Returns nothing where the addon does no work. A readable salt with a garbage digest takes the
 * full time, since applications check unknown users against such decoys.
 */
function paramsOf(password: Password, hash: string, wrongType: string): HashParams | undefined {
  if (isMissing(password) || isMissing(hash)) throw badArguments(MISSING, { password, hash });
  if (!isPassword(password) || typeof hash !== "string") {
    throw badArguments(wrongType, { password, hash });
  }
  if (truncation() === "reject-all") refuseIfLong(password);
  return parseSalt(hash);
}

/** The addon stops at a NUL, such as those that pad a binary column. */
function matches(computed: string, hash: string): boolean {
  const [stored] = hash.split("\0", 1);
  return equalInConstantTime(computed, stored);
}

/**
 * Says whether a password matches a hash, holding the thread until it knows. An unreadable hash
 * matches nothing.
 * @example compareSync("correct horse", hashSync("correct horse", 10)); // => true
 */
export function compareSync<Given extends Password = string>(
  password: Given,
  hash: string,
): boolean;
/** The same, for types that are derived from this function. */
export function compareSync<Given extends Password = string>(
  password: Derived<Given>,
  hash: string,
): boolean;
export function compareSync(password: Password, hash: string): boolean {
  const params = paramsOf(password, hash, WRONG_TYPE_SYNC);
  if (!params) return false;
  return matches(computeSync(password, params), hash);
}

/**
 * Says whether a password matches a hash, leaving the event loop free. An unreadable hash matches
 * nothing.
 * @example await compare("correct horse", await hash("correct horse", 10)); // => true
 */
export function compare<Given extends Password = string>(
  password: Given,
  hash: string,
): Promise<boolean>;
/** Tells `callback` whether a password matches a hash. */
export function compare<Given extends Password = string>(
  password: Derived<Given>,
  hash: string,
  callback: Callback<boolean>,
): void;
export function compare(
  password: Password,
  hash: string,
  callback?: unknown,
): Promise<boolean> | void {
  const early = firstFunction(password, hash);
  return promiseOrCallback(early ?? callback, () => {
    if (early) throw badArguments(MISSING, { password, hash });
    const params = paramsOf(password, hash, WRONG_TYPE_ASYNC);
    if (!params) return false;
    return compute(password, params).then((computed) => matches(computed, hash));
  });
}
