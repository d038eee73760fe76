// The copies and spellings of a password that one call makes.
import { bytesOf, type Password } from "../bcrypt/key.js";
import { replaceSurrogates } from "../bcrypt/surrogates.js";
import { isAscii, isSame, textOf, type Bytes } from "./bytes.js";

/** One way of writing the password that was typed. */
export interface Spelling {
  /** Text if it came as text. */
  value: Password;
  bytes: Bytes;
  /** Whether the policy puts it in a Unicode form before it hashes it. */
  isNormalized?: boolean;
  /** Whether its owner may be used to typing it in another way. */
  isAmbiguous?: boolean;
}

/** The copies of a password that one call makes, and whatever could stand in for it. */
export class Secrets {
  private readonly kept: Uint8Array[] = [];

  keep<Kept extends Uint8Array>(bytes: Kept): Kept {
    this.kept.push(bytes);
    return bytes;
  }

  bytesOf(value: Password): Bytes {
    return this.keep(bytesOf(value));
  }

  /** A Buffer stays a Buffer for the user's own functions. Its own `slice` would not copy. */
  copyOf(value: Password): Password {
    return typeof value === "string" ? value : this.keep(Uint8Array.prototype.slice.call(value));
  }

  /** A user's function may be written for text alone, or for a Buffer alone. */
  inTypeOf(typed: Password, text: string): Password {
    if (typeof typed === "string") return text;
    return this.keep((typed.constructor as Uint8ArrayConstructor).from(this.bytesOf(text)));
  }

  spellingOf(value: Password): Spelling {
    return { value: this.copyOf(value), bytes: this.bytesOf(value) };
  }

  wipe(): void {
    for (const bytes of this.kept) {
      // A user's function may have moved its copy to another thread, which leaves it empty.
      if (bytes.length > 0) bytes.fill(0);
    }
  }
}

export async function withSecrets<Result>(
  use: (secrets: Secrets) => Promise<Result>,
): Promise<Result> {
  const secrets = new Secrets();
  try {
    return await use(secrets);
  } finally {
    secrets.wipe();
  }
}

export function distinct(spellings: readonly Spelling[]): Spelling[] {
  const firstWith = (bytes: Bytes): number =>
    spellings.findIndex((each) => isSame(each.bytes, bytes));
  return spellings.filter(({ bytes }, at) => firstWith(bytes) === at);
}

/** As Node, Bun and .NET encode text: a lone surrogate becomes U+FFFD, which takes three bytes too. */
export function wellFormed(bytes: Bytes, secrets: Secrets): Bytes {
  const copy = secrets.bytesOf(bytes);
  replaceSurrogates(copy);
  return copy;
}

/** Returns nothing for ASCII, which no Unicode form changes. A string cannot be wiped. */
export function nonAsciiText({ value, bytes }: Spelling): string | undefined {
  if (isAscii(bytes)) return undefined;
  return typeof value === "string" ? value : textOf(bytes);
}
