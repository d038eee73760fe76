// From a stored value, as it really arrives, to what it holds.
import { isPassword } from "../bcrypt/key.js";
import { textOf } from "./crypto.js";
import { diagnose } from "./diagnose.js";
import { PasswordError } from "./error.js";
import { malformed, type Row } from "./formats/format.js";
import { readRow } from "./formats/index.js";
import { readSealed, type Sealed } from "./seal.js";
import type { CustomFormat, Inspection, Stored } from "./types.js";

export const DEFAULT_MAX_STORED_LENGTH = 1024;

/** What files and fixed-width columns leave around a value. */
const PADDING = " \t\r\n\0\ufeff";

export interface CustomRow {
  custom: CustomFormat;
  text: string;
}

export type Parsed = Row | Sealed | CustomRow;

export function describe(value: unknown): string {
  if (typeof (value as PromiseLike<unknown> | null)?.then === "function") {
    return "a Promise. Is an await missing?";
  }
  return value === null || value === undefined ? String(value) : `of type ${typeof value}`;
}

function clean(stored: Stored, maxLength: number): string {
  if (!isPassword(stored)) {
    const message = `The stored hash must be text or a Uint8Array, but is ${describe(stored)}`;
    throw new PasswordError("ERR_ARGUMENT", message);
  }
  if (stored.length > maxLength) {
    const message = `The stored hash is longer than the maxStoredLength of ${maxLength}`;
    throw new PasswordError("ERR_STORED_TOO_LARGE", message);
  }
  const text = typeof stored === "string" ? stored : textOf(stored);
  if (text === undefined) throw malformed("its bytes are not text");
  let [start, end] = [0, text.length];
  while (start < end && PADDING.includes(text[start])) start++;
  while (start < end && PADDING.includes(text[end - 1])) end--;
  return text.slice(start, end);
}

export function identify(text: string, formats: readonly CustomFormat[]): CustomRow | undefined {
  const custom = formats.find((format) => {
    const answer: unknown = format.identify(text);
    // A promise is truthy, and would hand every row to this format.
    if (typeof (answer as PromiseLike<unknown> | null)?.then !== "function") return answer;
    throw new PasswordError("ERR_OPTIONS", "A format's identify must not be async");
  });
  return custom && { custom, text };
}

export function parse(stored: Stored, maxLength: number, formats: readonly CustomFormat[]): Parsed {
  const text = clean(stored, maxLength);
  let fault: unknown;
  try {
    const parsed = readSealed(text) ?? readRow(text);
    if (parsed) return parsed;
  } catch (error) {
    fault = error;
  }
  const custom = text && !text.startsWith("$seal") && identify(text, formats);
  if (custom) return custom;
  throw fault ?? diagnose(text);
}

/** Says what a stored hash is, or throws a PasswordError that says what is wrong with it. */
export function inspect(stored: Stored): Inspection {
  const parsed = parse(stored, DEFAULT_MAX_STORED_LENGTH, []) as Row | Sealed;
  const { variant, cost } = "setting" in parsed ? parsed.setting : parsed;
  const pepperId = "pepperId" in parsed ? parsed.pepperId : null;
  return { format: parsed.format?.name ?? "custom", variant, cost, pepperId };
}
