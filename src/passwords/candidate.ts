// The encodings of a typed password, and the wiping of every copy that they make.
import { replaceSurrogates } from "../bcrypt/addon-key.js";
import { bytesOf, type Password } from "../bcrypt/key.js";
import { equalBytes, isAscii, textOf, type Bytes } from "../primitives/bytes.js";
import type { Scheme } from "./schemes/scheme.js";

/** One encoding of the typed password, which may be the one that a stored hash was made from. */
export interface Candidate {
  /** The password in the type that the caller gave it: text or bytes. */
  value: Password;
  bytes: Bytes;
  /** The scheme to try, where the stored hash does not show which one made it. */
  scheme?: Scheme;
  /** Whether the policy normalizes the password before it hashes it. */
  isNormalized?: boolean;
  /** Whether the hash's owner may usually type the password in another way. */
  isAmbiguous?: boolean;
}

/** Tracks each copy of a password that one call makes, and zeroes them all when the call ends. */
export class Wiper {
  private readonly buffers: Uint8Array[] = [];

  track<Tracked extends Uint8Array>(bytes: Tracked): Tracked {
    this.buffers.push(bytes);
    return bytes;
  }

  bytesOf(value: Password): Bytes {
    return this.track(bytesOf(value));
  }

  copyOf(value: Password): Password {
    return typeof value === "string" ? value : this.copyInClassOf(value, value);
  }

  /** A user's function may be written for text alone, or for a Buffer alone. */
  asSameType(typed: Password, text: string): Password {
    return typeof typed === "string" ? text : this.copyInClassOf(typed, this.bytesOf(text));
  }

  candidateOf(value: Password): Candidate {
    return { value: this.copyOf(value), bytes: this.bytesOf(value) };
  }

  wipe(): void {
    for (const bytes of this.buffers) {
      // A user's function may have moved its copy to another thread, which leaves it empty.
      if (bytes.length > 0) bytes.fill(0);
    }
  }

  /** A Buffer stays a Buffer. Its own ways of copying give no array that can be wiped for sure. */
  private copyInClassOf(typed: Uint8Array, bytes: Uint8Array): Uint8Array {
    return Object.setPrototypeOf(this.bytesOf(bytes), Object.getPrototypeOf(typed));
  }
}

export async function withWiper<Result>(use: (wiper: Wiper) => Promise<Result>): Promise<Result> {
  const wiper = new Wiper();
  try {
    return await use(wiper);
  } finally {
    wiper.wipe();
  }
}

export function distinct(candidates: readonly Candidate[]): Candidate[] {
  const firstWith = (bytes: Bytes): number =>
    candidates.findIndex((each) => equalBytes(each.bytes, bytes));
  return candidates.filter(({ bytes }, at) => firstWith(bytes) === at);
}

/** Replaces each lone surrogate with U+FFFD, as Node, Bun and .NET do when they encode text. */
export function wellFormed(bytes: Bytes, wiper: Wiper): Bytes {
  const copy = wiper.bytesOf(bytes);
  replaceSurrogates(copy);
  return copy;
}

/** Decodes a candidate, unless it is ASCII. No Unicode form changes that, and strings stay in memory. */
export function nonAsciiText({ value, bytes }: Candidate): string | undefined {
  if (isAscii(bytes)) return undefined;
  return typeof value === "string" ? value : textOf(bytes);
}
