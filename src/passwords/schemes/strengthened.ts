// More bcrypt around a finished hash, with no password. docs/stored-formats.md is the specification.
//
// A bcrypt of cost n over the digest takes the whole work from 2ⁿ to 2ⁿ⁺¹. So a strengthened hash
// takes exactly the work of its cost, and raising it again does not make it longer.

import type { HashParams } from "../../bcrypt/hash-string.js";
import { bcryptAround } from "./bcrypt.js";
import type { Attempt, Call, StoredHash } from "./scheme.js";

/** Takes a digest that cost `from` to the cost of `target`. */
export async function doubled(
  digest: string,
  from: number,
  target: HashParams,
  { work }: Call,
): Promise<string> {
  let raised = digest;
  for (let cost = from; cost < target.cost; cost++) {
    raised = await work.digest(raised, { variant: "2b", cost, salt: target.salt });
  }
  return raised;
}

/** The parameters that a hash had before it was strengthened. Its scheme sees only these. */
export function innerOf(hash: StoredHash): StoredHash {
  const { firstCost, ...inner } = hash;
  return firstCost ? { ...inner, bcrypt: { ...hash.bcrypt!, cost: firstCost } } : inner;
}

/** Derives the digest of any hash. `attempt` has its inner parameters. */
export async function derive(attempt: Attempt, { firstCost, bcrypt }: StoredHash): Promise<string> {
  const { scheme } = attempt.hash;
  const inner = await scheme.derive(attempt);
  if (!firstCost) return inner;
  const isBcrypt = scheme.kind === "bcrypt";
  const first = isBcrypt ? inner : await bcryptAround(inner, attempt.hash.bcrypt!, attempt);
  return doubled(first, firstCost, bcrypt!, attempt);
}
