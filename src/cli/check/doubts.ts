// The signs that an export, a spreadsheet or a shell has changed a password on its way.
import type { Finding } from "../input/entry.js";
import { JSON_START } from "../input/wrong-format.js";
import * as findings from "./findings.js";

/**
 * Matches each escape that PostgreSQL or MySQL writes: of a backslash, a control character, a
 * delimiter, a quote or a line end. Where that line end closed the row, the backslash comes last.
 */
const ESCAPES = /\\([\\0bfnrtv,;\t|"'\r\n]|$)/g;

/** An exporter doubles every backslash, so one that is no escape shows that there was no exporter. */
function mayBeEscaped(value: string): boolean {
  return value.includes("\\") && !value.replace(ESCAPES, "").includes("\\");
}

/** Matches 1.23457E+11, which has a decimal comma in many countries. */
const SCIENTIFIC_NOTATION = /^-?\d([.,]\d+)?E[+-]\d{2,3}$/i;

export function doubtsIn(value: string, isQuoted = false): Finding[] {
  const text = value.trim();
  const doubts: Finding[] = [];
  if (JSON_START.test(text)) doubts.push(findings.JSON_TEXT);
  if (!isQuoted && value !== text) doubts.push(findings.SPACES);
  if (!isQuoted && /^".*"$/s.test(text)) doubts.push(findings.QUOTES);
  if (mayBeEscaped(value)) doubts.push(findings.ESCAPE);
  if (value.includes("\ufffd")) doubts.push(findings.LOST_LETTER);
  if (SCIENTIFIC_NOTATION.test(text)) doubts.push(findings.ROUNDED_NUMBER);
  return doubts;
}
