// Finds where a user's pre-hash puts the password in its result. Behind a long pepper, bcrypt reads
// so little of the password that strangers would match.
import { KEY_BYTES, bytesOf, type Password } from "../../bcrypt/key.js";
import { PasswordError } from "../../errors/password-error.js";
import { isBcryptInBytes } from "../../formats/identify.js";
import { ALPHANUMERICS, contains, type Bytes } from "../../primitives/bytes.js";
import { commonPrefixLength } from "../schemes/bcrypt.js";
import type { Attempt } from "../schemes/scheme.js";

/** A pepper of 64 characters and a separator is common, and leaves this much room. */
const MIN_BYTES_READ = 6;

/** A function may keep only one kind of character, so each kind is plentiful. */
const MADE_UP = "Made1357Up92Pass";
/** This one differs from it at both ends, and in length by more than any padding. */
const LONGER = "anotherMadeUpPasswordThatIsLong2";

const KINDS = [ALPHANUMERICS.slice(0, 26), ALPHANUMERICS.slice(26, 52), ALPHANUMERICS.slice(52)];

/** How many bytes of pepper a result has on each side, and whether a digest lies between them. */
export interface Layout {
  before: number;
  after: number;
  isDigest: boolean;
}

/** Gives the function's result, or nothing if it refuses the password. */
type Probe = (password: Bytes) => Promise<Bytes | undefined>;

type Change = (byte: number) => number;

function tooLittleIsRead(): PasswordError {
  const message = `A function in prehashes lets bcrypt read too little of the password, so wrong passwords could match. Fewer than ${MIN_BYTES_READ} of the first ${KEY_BYTES} bytes of its result depend on the password`;
  return new PasswordError("ERR_OPTIONS", message);
}

function layoutOf(first: Bytes, second: Bytes, isDigest: boolean): Layout {
  const agreeAt = (back: number): boolean =>
    first[first.length - back] === second[second.length - back];
  let after = 0;
  while (after < first.length && agreeAt(after + 1)) after++;
  return { before: commonPrefixLength(first, second), after, isDigest };
}

/** Counts the places that bcrypt reads, and at which the keys are not all alike. */
function countVarying([first, ...others]: readonly Bytes[]): number {
  let count = 0;
  for (let at = 0; at < KEY_BYTES; at++) {
    if (others.some((key) => key[at] !== first[at])) count++;
  }
  return count;
}

/** Changes a letter or digit into another of its kind, so that a function's own rules still pass. */
function withinKind(shift: number): Change {
  return (byte) => {
    const character = String.fromCharCode(byte);
    const kind = KINDS.find((each) => each.includes(character));
    return kind ? kind.charCodeAt((kind.indexOf(character) + shift) % kind.length) : byte;
  };
}

/** Changes any character. UTF-8 stays valid, since the first byte of a sequence is left alone. */
function anyCharacter(byte: number): number {
  if (byte < 0x80) return byte ^ 0x11;
  return byte < 0xc0 ? byte ^ 1 : byte;
}

/** Two digests share a character by chance, but so many hardly ever do. */
const CHANGES: readonly Change[] = [...[1, 2, 3, 4, 5, 6].map(withinKind), anyCharacter];

/** A function may refuse a password by returning a short stand-in, such as "". */
function isComparable(other: Bytes | undefined, key: Bytes): other is Bytes {
  return other !== undefined && other.length >= key.length / 2 && key.length >= other.length / 2;
}

/** A function that calls bcrypt itself hides in its result how much of the password that read. */
async function innerBcryptReadsEnough(password: Bytes, key: Bytes, probe: Probe): Promise<boolean> {
  const [change] = CHANGES;
  const sameStart = password.map((byte, at) => (at < MIN_BYTES_READ - 1 ? byte : change(byte)));
  const other = await probe(sameStart);
  return !other || countVarying([key, other]) > 0;
}

/** Returns nothing if the function refuses a made-up password, or gives all of them one result. */
async function tryMadeUp(repeats: number, probe: Probe): Promise<Layout | undefined> {
  const password = bytesOf(MADE_UP.repeat(repeats));
  const key = await probe(password);
  if (!key) return undefined;

  const keys = [key];
  for (const change of CHANGES) {
    const other = await probe(password.map(change));
    if (isComparable(other, key)) keys.push(other);
    if (countVarying(keys) >= MIN_BYTES_READ) break;
  }
  const varying = countVarying(keys);
  if (varying === 0) return undefined;
  if (varying < MIN_BYTES_READ) throw tooLittleIsRead();
  if (isBcryptInBytes(key) && !(await innerBcryptReadsEnough(password, key, probe))) {
    throw tooLittleIsRead();
  }

  const longer = await probe(bytesOf(LONGER.repeat(repeats)));
  if (!longer) return layoutOf(key, keys[1], false);
  return layoutOf(key, longer, key.length === longer.length && !contains(key, password));
}

/** A function that refuses made-up passwords should take one that is like the typed one. */
async function tryAltered({ password, wiper }: Attempt, key: Bytes, probe: Probe): Promise<Layout> {
  const isReadWhole = key.length < KEY_BYTES && !isBcryptInBytes(key);
  let wasCompared = false;
  for (const change of CHANGES) {
    const altered = wiper.bytesOf(password.bytes);
    altered.forEach((byte, at) => (altered[at] = change(byte)));
    const other = await probe(altered);
    if (!isComparable(other, key)) continue;
    const layout = layoutOf(key, other, false);
    // A short password has fewer bytes than the minimum, so the room for them is what counts.
    if (KEY_BYTES - layout.before >= MIN_BYTES_READ) return layout;
    wasCompared = true;
  }
  // With nothing to compare, only a key that bcrypt reads whole is known to hide no long pepper.
  if (!wasCompared && isReadWhole) return { before: 0, after: 0, isDigest: false };
  throw tooLittleIsRead();
}

/** The check takes the key of the typed password, and throws if bcrypt would read too little. */
export function pepperCheck(
  keyOf: (password: Password, attempt: Attempt) => Promise<Bytes>,
): (attempt: Attempt, key: Bytes) => Promise<Layout> {
  /** A function may digest only long passwords, so those have a layout of their own. */
  const layouts = new Map<boolean, Layout | undefined>();

  return async (attempt, key) => {
    const { password, wiper } = attempt;
    const probe: Probe = (bytes) =>
      keyOf(wiper.asSameType(password.value, bytes), attempt).catch(() => undefined);
    const isLong = password.bytes.length > KEY_BYTES;
    if (!layouts.get(isLong)) layouts.set(isLong, await tryMadeUp(isLong ? 5 : 1, probe));
    return layouts.get(isLong) ?? tryAltered(attempt, key, probe);
  };
}
