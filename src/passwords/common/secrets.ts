import { bytesOf, type Password } from "../../bcrypt/key.js";
import type { Bytes } from "./bytes.js";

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

/** `RegExp.input` keeps the text of the last match, which may be a password. This replaces it. */
export function forgetLastMatch(): void {
  // Bundlers would drop the same call on a literal, as having no effect.
  new RegExp("").test("");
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
