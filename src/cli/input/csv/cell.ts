// Reads the column's cell from a row, and puts a hash in its place.
import type { Entry, Finding } from "../entry.js";
import * as findings from "./findings.js";
import { matchHeader, type Header } from "./header.js";
import { nameIn } from "./names.js";
import { asWritten, lineEndOf, linesOf, quoted, type CsvRecord } from "./record.js";

/** In a file of one column, a line that does not start with a quote is one cell, whatever it holds. */
function withWholeCell(record: CsvRecord, { width }: Header): CsvRecord {
  if (width > 1 || record.text.startsWith('"')) return record;
  const lines = linesOf(record);
  return lines.length === 1 ? { ...record, cells: lines } : record;
}

/** Whether each of the record's lines would be a whole row, were its quotes ordinary characters. */
function fitsUnquoted(record: CsvRecord, { mayBeUnquoted, width }: Header): boolean {
  return mayBeUnquoted && linesOf(record).every((line) => line.split("\t").length === width);
}

function needsQuotes(value: string, { delimiters }: Header): boolean {
  const hasSpacesAround = value !== value.trim();
  return hasSpacesAround || ['"', ...delimiters].some((sign) => value.includes(sign));
}

function quotingFaultIn(record: CsvRecord, written: string[], header: Header): Finding | undefined {
  if (!record.text.includes('"')) return undefined;
  const expected = written.join(header.delimiters[0]);
  if (!record.text.startsWith(expected)) return findings.AFTER_QUOTE;
  const joinsRows = header.width > 1 && fitsUnquoted(record, header) && linesOf(record).length > 1;
  return joinsRows ? findings.JOINED_ROWS : undefined;
}

function widthFaultIn({ cells }: CsvRecord, { name, width }: Header): Finding | undefined {
  if (cells.length === width) return undefined;
  const fault = findings.wrongWidth(cells.length, width);
  const namesColumn = cells.map(nameIn).includes(name);
  return namesColumn ? { ...fault, advice: findings.PERHAPS_HEADER.cause } : fault;
}

/** Matches a delimiter or a quote as a database escapes it, which CSV does not understand. */
const ESCAPED_SIGN = /\\[,;\t|"]/;

function faultIn(record: CsvRecord, written: string[], header: Header): Finding | undefined {
  const fault = quotingFaultIn(record, written, header) ?? widthFaultIn(record, header);
  if (!fault) return undefined;
  return { ...fault, needsCsv: header.mayBeUnquoted || ESCAPED_SIGN.test(record.text) };
}

function doubtsInQuoted(value: string, record: CsvRecord, header: Header): Finding[] {
  const mayBeText = value !== "" && fitsUnquoted(record, header) && !needsQuotes(value, header);
  return mayBeText ? [findings.NEEDLESS_QUOTES] : [];
}

function doubtsInUnquoted(value: string, { delimiters }: Header): Finding[] {
  const doubts: Finding[] = [];
  const holdsDelimiter = delimiters.some((delimiter) => value.includes(delimiter));
  if (holdsDelimiter) doubts.push(findings.DELIMITER_IN_ONLY_CELL);
  if (value.includes('"')) doubts.push(findings.QUOTE_INSIDE);
  return doubts;
}

function isEmptyRow({ cells }: CsvRecord, { width, index }: Header): boolean {
  const hasValue = cells.length === width && cells[index] !== "";
  return !hasValue && cells.every((cell) => cell.trim() === "");
}

/** Returns nothing for an empty row. */
export function entryIn(parsed: CsvRecord, header: Header): Entry | undefined {
  const record = withWholeCell(parsed, header);
  if (isEmptyRow(record, header)) return undefined;
  const secondHeader = matchHeader(parsed.cells, header);
  if (secondHeader === "sure") return { fault: findings.SECOND_HEADER };
  const written = asWritten(record);
  const fault = faultIn(record, written, header);
  if (fault) return { fault };

  const value = record.cells[header.index];
  const isQuoted = written[header.index].startsWith('"');
  const doubts = isQuoted ? doubtsInQuoted(value, record, header) : doubtsInUnquoted(value, header);
  if (secondHeader) doubts.unshift(findings.PERHAPS_HEADER);
  return { value, isQuoted, doubts };
}

/** The row's text, with `hash` in the column. A wrapped hash holds a comma, and may need quotes. */
export function withHash(record: CsvRecord, header: Header, hash: string): string {
  const cells = asWritten(withWholeCell(record, header));
  const isQuoted = cells[header.index].startsWith('"') || needsQuotes(hash, header);
  cells[header.index] = isQuoted ? quoted(hash) : hash;
  return cells.join(header.delimiters[0]) + lineEndOf(record);
}
