// Tells the header from the rows around it. The header is the first row that names the column.
import { UsageError } from "../usage-error.js";
import type { CsvRecord } from "./csv.js";
import type { Input } from "./text.js";

export const HEAD_ROWS = 100;

/** Excel may name the delimiter in a first line such as sep=; */
const SEP_LINE = /^\ufeff?"?sep=([\t -!#-~])"?[,;\t]*[\r\n]/i;

const USUAL_NAME = /^((USER|ACCOUNT)_?)?(U?U?ID|NAME|LOGIN|E-?MAIL)$/;
const PASSWORD_NAME =
  /^(?=.*(PASS|PW|HASH))((PASS(WORD|WORT|WD)?|PWD?|HASH(ED)?|(EN)?CRYPTED|DIGEST|PLAIN|CLEAR|TEXT|USER)[_.-]?){1,4}$/;
/** No column is named by a number or an email address. */
const DATA = /^\d+$|\w@\w/;

interface Column {
  /** The column's name, normalized by `nameIn`. */
  name: string;
  /** A file of one column does not show its delimiter, and then all of them are listed. */
  delimiters: string[];
}

export type Header = Column & { names: string[]; column: number };

/** Normalizes a name for comparison. Tabs are kept, so that a whole line can be normalized too. */
export function nameIn(text: string): string {
  const bare = text.replace(/[^\S\t]|"/g, "");
  return bare.normalize().toUpperCase();
}

const has = (names: string[], kind: RegExp): boolean => names.some((name) => kind.test(name));

/** The delimiter is the one that stands around the column's name. */
export async function findColumn(input: Input, given: string): Promise<Column> {
  const name = nameIn(given);
  const around = (line: string): string[] =>
    [",", ";", "\t"].filter((by) => (by + nameIn(line) + by).includes(by + name + by));
  const isHeaderLine = (line: string): boolean => SEP_LINE.test(line) || around(line).length > 0;
  const start = await input.peek((lines) => lines.length >= HEAD_ROWS || lines.some(isHeaderLine));
  const declared = SEP_LINE.exec(start)?.[1];
  const line = start.split(/\r\n?|\n/, HEAD_ROWS).find(isHeaderLine);
  if (declared || !line) return { name, delimiters: [declared ?? ","] };
  if (around(line).length === 1 || nameIn(line) === name) return { name, delimiters: around(line) };
  const advice = "Put a line such as sep=; above it";
  throw new UsageError(`The header fits more than one delimiter. ${advice}`);
}

/** A near name is shown only where its row is plainly a header, since a cell may be a password. */
export function adviceOn({ name }: Column, rows: CsvRecord[]): string {
  const holdsName = (each: string): boolean => /^[A-Z]+_[A-Z_]+$/.test(each) && each.includes(name);
  for (const [row, { text }] of rows.entries()) {
    const cells = text.split(/[,;\t]/);
    const names = cells.map(nameIn);
    const near = names.find((each) => PASSWORD_NAME.test(each)) ?? names.find(holdsName);
    const isOnlyName = row === 0 && /_/.test(text) && PASSWORD_NAME.test(nameIn(text));
    if (!near || near === name || !(isOnlyName || has(names, USUAL_NAME))) continue;
    return `Perhaps you meant the column ${cells[names.indexOf(near)].trim()}`;
  }
  return "Check the name, and that the file starts with a header with commas, semicolons or tabs";
}

/**
 * Whether a row above the header may be no title. Then the "header" may be a user whose password is
 * the column's name, or the start of a second export, and the passwords above would stay in clear.
 */
function mayBeTable({ cells, text }: CsvRecord, { names, column }: Header): boolean {
  const filled = cells.map(nameIn).filter(Boolean);
  if (filled.length === 0 || SEP_LINE.test(text)) return false;
  if (has(names, DATA) || has(filled, PASSWORD_NAME)) return true;
  const isPaddedTitle = column === 0 && cells.length > 1 && filled.length === 1;
  return cells.length === names.length && nameIn(cells[column]) !== "" && !isPaddedTitle;
}

export function headerIn({ cells }: CsvRecord, above: CsvRecord[], of: Column): Header | undefined {
  const names = cells.map(nameIn);
  const header = { ...of, names, column: names.indexOf(of.name) };
  if (header.column < 0) return undefined;
  const row = above.findIndex((each) => mayBeTable(each, header)) + 1;
  const advice = adviceOn(of, above);
  const cause = `It names the column, but row ${row} looks like data`;
  if (row > 0) throw new UsageError(`${cause}. ${advice}`);
  if (names.lastIndexOf(of.name) === header.column) return header;
  throw new UsageError("More than one column has that name");
}

/** Whether a row is a second header. A user's password may be the column's name too. */
export function matchHeader(header: Header, cells: string[]): "sure" | "possible" | undefined {
  const isData = (cell: string): boolean => DATA.test(cell) && !header.names.includes(cell);
  // A header with an empty name may be a title, and then the true one is still to come.
  if (cells.some(isData) && !header.names.includes("")) return undefined;
  const names = cells.map(nameIn);
  const at = names.indexOf(header.name);
  const isRepeated = header.names.every((name) => names.includes(name));
  const isMoved = at >= 0 && at !== header.column;
  const isRenamed = has(names, USUAL_NAME) && (at >= 0 || has(names, PASSWORD_NAME));
  if ((isRepeated && cells.length > 1) || (isMoved && isRenamed)) return "sure";
  return isRepeated || isMoved || isRenamed ? "possible" : undefined;
}
