// DES crypt has no label, and a quarter of random passwords of 13 characters have its shape. So that
// shape counts only where most of the column has it.
import type { Finding, Row } from "../input/entry.js";
import { DES_HASH } from "./findings.js";
import { hasDesShape } from "./hashes.js";
import { findingsIn, isNeverPassword } from "./rule.js";

/** Nearly every DES hash mixes its letter case like this, and a password such as Sunflower2026 does not. */
const RANDOM_CASE = /^(?=.*[a-z])(.*[^A-Z][A-Z]){2}/;

/** One value is no column. */
const MIN_DES_HASHES = 2;

export interface CheckedRow {
  row: Row;
  findings: Finding[];
}

export interface CheckedTable {
  rows: AsyncIterable<CheckedRow>;
  /** The size of the input in bytes, once it is known. */
  size(): number | undefined;
}

/** A row whose findings hold unless its column turns out to be DES crypt. */
export interface CountedRow extends CheckedRow {
  mayBeDes: boolean;
}

export function judged(counted: CountedRow, isDesColumn: boolean): CheckedRow {
  return counted.mayBeDes && isDesColumn ? { row: counted.row, findings: [DES_HASH] } : counted;
}

export class Column {
  /** Placeholders and other hashes are not counted, since they say nothing of the rest. */
  values = 0;
  private desHashes = 0;

  constructor(private readonly wrap: string | undefined) {}

  count(row: Row): CountedRow {
    const findings = findingsIn(row, this.wrap);
    const text = row.value?.trim();
    if (!text || isNeverPassword(findings)) return { row, findings, mayBeDes: false };
    const mayBeDes = hasDesShape(text);
    this.values++;
    if (mayBeDes && RANDOM_CASE.test(text)) this.desHashes++;
    return { row, findings, mayBeDes };
  }

  isDes(): boolean {
    return this.desHashes >= MIN_DES_HASHES && this.desHashes > this.values / 2;
  }
}
