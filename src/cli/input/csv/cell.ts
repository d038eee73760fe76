// The column's cell in one row below the header, and every reason to distrust that row.
import { Mistake } from "../../mistake.js";
import { meansNoValue } from "../row.js";
import { checkLineEnd } from "../text.js";
import type { Header } from "./header.js";
import { filledCells, type Cell, type CsvRecord } from "./parser.js";

const IF_PASSWORD = "If that is the password, put the cell in quotes";

function joined(cells: Cell[], { delimiters }: Header): string {
  const written = cells.map(({ value, isQuoted }) =>
    isQuoted ? `"${value.replaceAll('"', '""')}"` : value,
  );
  return written.join(delimiters[0]);
}

/** The row's text, with `value` in the column. */
export function withCell({ cells, text }: CsvRecord, header: Header, value: string): string {
  const [column] = header.columns;
  // A wrapped hash holds a comma.
  const isQuoted = cells[column].isQuoted || header.delimiters.some((each) => value.includes(each));
  const changed = cells.map((cell, at) => (at === column ? { value, isQuoted } : cell));
  const [lineEnd] = /\r?\n?$/.exec(text)!;
  return joined(changed, header) + lineEnd;
}

export function checkRecord(record: CsvRecord, header: Header): void {
  const { cells, text } = record;
  checkLineEnd(text, header.text.endsWith("\r"));
  if (cells.some(({ isQuoted }) => isQuoted) && !text.startsWith(joined(cells, header))) {
    throw new Mistake("A cell goes on after its closing quote. Double each quote inside a cell");
  }
  if (cells.length !== header.cells.length) {
    const count = cells.length === 1 ? "1 cell" : `${cells.length} cells`;
    const hasMore = cells.length > header.cells.length;
    const advice = hasMore ? ". A cell that holds the delimiter needs quotes" : "";
    throw new Mistake(`It has ${count}, and the header has ${header.cells.length}${advice}`);
  }
  // A file that was joined to another starts with its own byte-order mark, which `trim` drops.
  const isSame = cells.every(({ value }, at) => value.trim() === header.cells[at].value.trim());
  if (isSame && filledCells(header) > 1) throw new Mistake("It repeats the header");
}

function hasSpaceAround({ value }: Cell): boolean {
  return value !== value.trim();
}

/** Why a cell may not be the password as its owner types it. */
export function doubtAbout(cell: Cell, header: Header): string | undefined {
  if (cell.isQuoted) return undefined;
  if (meansNoValue(cell.value)) {
    return `The cell may be an export's mark for no value. Empty it. ${IF_PASSWORD}`;
  }
  if (cell.value.includes('"')) {
    return `The cell holds a quote, but does not start with one. ${IF_PASSWORD}, and double its own`;
  }
  if (!hasSpaceAround(cell)) return undefined;
  const mayBeLayout = cell.value.trim() === "" || header.cells.some(hasSpaceAround);
  if (!mayBeLayout) return undefined;
  return `The spaces around the cell may be layout. Remove them. ${IF_PASSWORD}`;
}
