// What the readers give to the check: a value, and what they saw around it.
import { messageOf } from "../../support/error.js";

/** The kinds of value that are not plainly a password. All of them stop a run without --force. */
export type Kind = "doubtful" | "never a password" | "unusable";

/** A reason not to hash a value. No part of it may quote the value. */
export interface Finding {
  /** The check of a file counts findings by this. */
  id: string;
  kind: Kind;
  cause: string;
  advice?: string;
  /** What --force does with the row, where that is not what its kind says. */
  withForce?: string;
  /** Whether exporting the table again, as proper CSV, would remove the cause. */
  needsCsv?: boolean;
}

export interface Entry {
  /** The value is absent where there is nothing to hash, as in a CSV file's header. */
  value?: string;
  /** A CSV cell's quotes say that the spaces and quotes inside them are meant. */
  isQuoted?: boolean;
  /** Why the reader may have got the value wrong. */
  doubts?: Finding[];
  /** Why the reader got no value from the row. */
  fault?: Finding;
}

/** What --lines and --report work on, whether it came from plain lines or from a CSV file. */
export interface Row extends Entry {
  /** The row's name in messages, such as "Line 7". */
  place: string;
  /** The row's size in the input, in bytes. */
  size: number;
  /** The output for this row: with `hash` in place of its value, or else unchanged. */
  rewrite(hash?: string): Buffer;
}

/** The last row of an input that cannot be read to its end. */
export function unreadableRow(place: string, error: unknown, needsCsv = false): Row {
  const fault: Finding = {
    id: "unreadable",
    kind: "unusable",
    cause: messageOf(error),
    advice: "No later row was read",
    needsCsv,
  };
  return { place, size: 0, fault, rewrite: () => Buffer.alloc(0) };
}
