// The column's cell in one row below the header, and every reason to distrust that row.
import { Mistake } from "../../mistake.js";
import { meansNoValue } from "../rows.js";
import { STRAY_CR } from "../text.js";
import type { Header } from "./header.js";
import { filledCells, quoted, spellingsOf, type CsvRecord } from "./records.js";

export interface Cell {
  value: string;
  doubt: string | undefined;
  /** The row's text, with `result` in this cell. */
  replacedBy(result: string): string;
}

const IF_PASSWORD = "If that is the password, put the cell in quotes";

function isQuoted(spelling: string): boolean {
  return spelling.startsWith('"');
}

function hasSpaceAround(text: string): boolean {
  return text !== text.trim();
}

/** Why a cell without quotes may not be the password as its owner types it. */
function doubtAbout(value: string, header: CsvRecord): string | undefined {
  if (meansNoValue(value)) {
    return `The cell may be an export's mark for no value. Empty it. ${IF_PASSWORD}`;
  }
  if (value.includes('"')) {
    return `The cell holds a quote, but does not start with one. ${IF_PASSWORD}, and double its own`;
  }
  const mayBeLayout = value.trim() === "" || header.cells.some(hasSpaceAround);
  if (hasSpaceAround(value) && mayBeLayout) {
    return `The spaces around the cell may be layout. Remove them. ${IF_PASSWORD}`;
  }
  return undefined;
}

function checkShape(record: CsvRecord, spellings: string[], header: CsvRecord): void {
  if (spellings.some((spelling) => !isQuoted(spelling) && spelling.includes("\r"))) {
    throw new Mistake(STRAY_CR);
  }
  const count = record.cells.length;
  const expected = header.cells.length;
  if (count !== expected) {
    const advice = count > expected ? ". A cell that holds the delimiter needs quotes" : "";
    const cells = count === 1 ? "1 cell" : `${count} cells`;
    throw new Mistake(`It has ${cells}, and the header has ${expected}${advice}`);
  }
  // A file that was joined to another starts with its own byte-order mark, which `trim` drops.
  const isSame = (cell: string, at: number): boolean => cell.trim() === header.cells[at].trim();
  if (filledCells(header) > 1 && record.cells.every(isSame)) {
    throw new Mistake("It repeats the header");
  }
}

export function cellIn(record: CsvRecord, { record: header, columns, delimiters }: Header): Cell {
  const spellings = spellingsOf(record);
  checkShape(record, spellings, header);

  const [column] = columns;
  const value = record.cells[column];
  const spelling = spellings[column];
  const start = spellings.slice(0, column).reduce((at, before) => at + before.length + 1, 0);
  return {
    value,
    doubt: isQuoted(spelling) ? undefined : doubtAbout(value, header),
    replacedBy(result) {
      // A wrapped hash holds a comma.
      const needsQuotes = isQuoted(spelling) || delimiters.some((each) => result.includes(each));
      const cell = needsQuotes ? quoted(result) : result;
      return record.text.slice(0, start) + cell + record.text.slice(start + spelling.length);
    },
  };
}
