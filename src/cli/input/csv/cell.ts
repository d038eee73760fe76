// The column's cell in one row below the header, and what the row's syntax says against it.
import type { Entry } from "../doubts.js";
import { likenessTo, nameIn, type Header } from "./header.js";
import type { CsvRecord } from "./records.js";

const SECOND_HEADER = "It could be a second header. Convert each export by itself";

const quoted = (value: string): string => `"${value.replaceAll('"', '""')}"`;

/** The cells with their quotes. csv-parse tells of those only in `cast`, at a tenth of the speed. */
function asWritten({ cells, text }: CsvRecord): string[] {
  let at = 0;
  return cells.map((cell) => {
    const written = text[at] === '"' ? quoted(cell) : cell;
    at += written.length + 1;
    return written;
  });
}

/** The row's text, with `hash` in the column. A wrapped hash holds a comma, and may need quotes. */
export function withCell(record: CsvRecord, { column, delimiters }: Header, hash: string): string {
  const cells = asWritten(record);
  const isQuoted = cells[column].startsWith('"') || delimiters.some((by) => hash.includes(by));
  cells[column] = isQuoted ? quoted(hash) : hash;
  const [lineEnd] = /\r?\n?$/.exec(record.text)!;
  return cells.join(delimiters[0]) + lineEnd;
}

function doubtAboutUnquoted(value: string, { delimiters }: Header): string | undefined {
  const cure = "Mend it, or put it in quotes";
  if (value.includes('"')) return `The cell holds a quote, but does not start with one. ${cure}`;
  if (value !== value.trim()) return `The spaces around the cell may be layout. ${cure}`;
  if (!value.includes("\\") || !delimiters.includes("\t")) return undefined;
  return `The cell holds a backslash, with which MySQL and PostgreSQL escape. ${cure}`;
}

/** An empty row has none. */
export function entryIn(record: CsvRecord, header: Header): Entry | undefined {
  const { cells, text } = record;
  const value = cells.length === header.names.length ? cells[header.column] : undefined;
  if (!value && cells.join("").trim() === "") return undefined;
  const written = asWritten(record);
  if (text.includes('"') && !text.startsWith(written.join(header.delimiters[0]))) {
    return { fault: "A cell goes on after its closing quote. Double each quote inside a cell" };
  }
  const likeness = likenessTo(header, cells);
  if (likeness === "sure") return { fault: SECOND_HEADER };
  if (value === undefined) {
    const count = cells.length === 1 ? "1 cell" : `${cells.length} cells`;
    const fault = `It has ${count}, and the header has ${header.names.length}`;
    if (cells.map(nameIn).includes(header.name)) return { fault: `${fault}. ${SECOND_HEADER}` };
    const hasMore = cells.length > header.names.length;
    return { fault: hasMore ? `${fault}. A cell that holds the delimiter needs quotes` : fault };
  }
  if (likeness) return { value, doubt: SECOND_HEADER };
  const isQuoted = written[header.column].startsWith('"');
  return { value, isQuoted, doubt: isQuoted ? undefined : doubtAboutUnquoted(value, header) };
}
