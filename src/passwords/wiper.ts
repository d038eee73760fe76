// Wipes every copy of a password's bytes that a call makes.
import { bytesOf, type Password } from "../bcrypt/key.js";
import { textOf, type Bytes } from "../primitives/bytes.js";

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
    return this.asSameType(value, value);
  }

  /** A user's function may be written for text alone, or for a Buffer alone. */
  asSameType(typed: Password, other: Password): Password {
    if (typeof typed !== "string") return this.copyInClassOf(typed, other);
    return typeof other === "string" ? other : (textOf(other) ?? "");
  }

  wipe(): void {
    for (const bytes of this.buffers) {
      // A user's function may have moved its copy to another thread, which leaves it empty.
      if (bytes.length > 0) bytes.fill(0);
    }
  }

  /** A Buffer stays a Buffer. Its own ways of copying give no array that can be wiped for sure. */
  private copyInClassOf(typed: Uint8Array, value: Password): Uint8Array {
    return Object.setPrototypeOf(this.bytesOf(value), Object.getPrototypeOf(typed));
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
