// The one rule for a value, from --stdin, a line or a CSV cell, quoted or not:
//
// Kind               By default   With --force
// a password         is hashed    is hashed
// doubtful           stops        is hashed as it stands
// never a password   stops        is copied unchanged
// unusable           stops        stops
import { CLEAR_TEXT_LABEL } from "../../formats/catalog.js";
import { isPlaceholder, withoutLock } from "../../formats/marks.js";
import type { Entry, Finding } from "../input/entry.js";
import { doubtsIn } from "./doubts.js";
import * as findings from "./findings.js";
import { certaintyOfHash, readingsOf, wrapSchemeOf } from "./hashes.js";

const BCRYPT_KEY_BYTES = 72;

/** psql and mysql draw this line under a header. */
const RULE_UNDER_HEADER = /^\+?-[-+]*-\+?$/;

export function isTooLong(password: string): boolean {
  return Buffer.byteLength(password) >= BCRYPT_KEY_BYTES;
}

function hasClearTextLabel(reading: string): boolean {
  return CLEAR_TEXT_LABEL.test(withoutLock(reading));
}

function doubtAboutHash(text: string): Finding {
  const scheme = wrapSchemeOf(text);
  return scheme ? findings.digest(scheme) : findings.PERHAPS_HASH;
}

/** A password has no findings. Any other value's findings are all of one kind. */
export function findingsIn(entry: Entry, wrap?: string): Finding[] {
  const { value = "", isQuoted, doubts = [], fault } = entry;
  const text = value.trim();
  if (fault) return [fault];
  // The spaces and quotes around a digest cannot be part of it.
  if (wrap && (text === "" || wrapSchemeOf(text) === wrap)) return [];
  if (value === "") return doubts;

  if (isPlaceholder(text)) return [findings.PLACEHOLDER];
  if (RULE_UNDER_HEADER.test(text)) return [findings.RULE];
  const readings = readingsOf(text);
  if (readings.some(hasClearTextLabel)) return [findings.LABELLED_CLEAR_TEXT];
  const hash = certaintyOfHash(readings);
  if (hash === "sure") return [findings.HASH];

  if (wrap) return [findings.notDigest(wrap)];
  if (isTooLong(value)) return [hash ? findings.TOO_LONG_HASH : findings.TOO_LONG];
  const hashDoubts = hash ? [doubtAboutHash(text)] : [];
  return [...hashDoubts, ...doubtsIn(value, isQuoted), ...doubts];
}

export function stops({ kind }: Finding, force = false): boolean {
  return kind === "unusable" || !force;
}

export function isNeverPassword(found: Finding[]): boolean {
  return found[0]?.kind === "never a password";
}
