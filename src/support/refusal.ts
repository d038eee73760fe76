// The one error of the layers below the public entries. Each entry words it for its own users.

export type Cause =
  | { kind: "max-cost"; cost: number; maxCost: number }
  | { kind: "max-pending"; maxPending: number }
  | { kind: "no-wasm"; reason: string }
  | { kind: "no-randomness"; reason: string | undefined }
  | { kind: "fallback-not-function" }
  | { kind: "fallback-short"; length: number }
  | { kind: "fallback-zeros" };

const NAME = "BcryptShoalRefusal";

/** Assigning the name would throw in hosts that freeze `Error.prototype`, such as n8n. */
export function withName(error: Error, name: string): Error {
  const property = { value: name, enumerable: true, writable: true, configurable: true };
  return Object.defineProperty(error, "name", property);
}

export class Refusal extends Error {
  constructor(readonly why: Cause) {
    super(why.kind);
    withName(this, NAME);
  }
}

/** Not `instanceof`, since the engine may belong to another copy of this module. */
export function isRefusal(error: unknown): error is Refusal {
  return (error as Error | undefined)?.name === NAME;
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}
