// Tells the header from the rows around it. The header is the first row that names the column.
import { UsageError } from "../../usage-error.js";
import { SEP_LINE } from "./delimiter.js";
import { isData, isPasswordName, isUsualName, nameIn } from "./names.js";
import { adviceOnColumn } from "./near-name.js";
import type { CsvRecord } from "./record.js";

export interface Column {
  /** The column's name, normalized by `nameIn`. */
  name: string;
  delimiters: string[];
}

export interface Header extends Column {
  /** The normalized names of all columns. */
  names: Set<string>;
  /** The number of columns. */
  width: number;
  /** The column's place among them. */
  index: number;
  /** Whether the file may come from PostgreSQL's COPY or mysql -B, which write tabs and never quote. */
  mayBeUnquoted: boolean;
}

/**
 * Whether a row above the header may be no title. Then the "header" may be a user whose password is
 * the column's name, or the start of a second export, and the passwords above would stay in clear.
 */
function mayBeTable({ cells, text }: CsvRecord, { names, width, index }: Header): boolean {
  const filled = cells.map(nameIn).filter(Boolean);
  if (filled.length === 0 || SEP_LINE.test(text)) return false;
  if ([...names].some(isData) || filled.some(isPasswordName)) return true;
  const isPaddedTitle = index === 0 && cells.length > 1 && filled.length === 1;
  return cells.length === width && nameIn(cells[index]) !== "" && !isPaddedTitle;
}

function checkTitle(above: CsvRecord[], header: Header): void {
  const at = above.findIndex((record) => mayBeTable(record, header));
  if (at < 0) return;
  const cause = `This row names the column, but row ${at + 1} above it looks like data`;
  throw new UsageError(`${cause}. ${adviceOnColumn(header.name, above)}`);
}

/** Returns nothing if the record does not name the column. */
export function headerIn(
  record: CsvRecord,
  above: CsvRecord[],
  column: Column,
): Header | undefined {
  const names = record.cells.map(nameIn);
  const index = names.indexOf(column.name);
  if (index < 0) return undefined;
  const mayBeUnquoted = column.delimiters.includes("\t") && !record.text.includes('"');
  const header = { ...column, names: new Set(names), width: names.length, index, mayBeUnquoted };
  checkTitle(above, header);
  if (names.lastIndexOf(column.name) > index)
    throw new UsageError("More than one column has the name that --csv was given");
  return header;
}

function hasAll(names: Set<string>, wanted: Set<string>): boolean {
  return names.size >= wanted.size && [...wanted].every((name) => names.has(name));
}

/** Whether a row is a second header. A user's password may be the column's name too. */
export function matchHeader(cells: string[], header: Header): "sure" | "possible" | undefined {
  const hasData = cells.some((cell) => isData(cell) && !header.names.has(cell));
  // A header with an empty name may be a title, and then the true one is still to come.
  if (hasData && !header.names.has("")) return undefined;

  const names = cells.map(nameIn);
  const index = names.indexOf(header.name);
  const isRepeated = index >= 0 && hasAll(new Set(names), header.names);
  const isMoved = index >= 0 && index !== header.index;
  const isRenamed = names.some(isUsualName) && (index >= 0 || names.some(isPasswordName));
  if (isRepeated && cells.length > 1) return "sure";
  if (isMoved && isRenamed) return "sure";
  return isRepeated || isMoved || isRenamed ? "possible" : undefined;
}
