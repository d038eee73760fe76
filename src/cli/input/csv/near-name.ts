// Advises a column where the header lacks the one that was asked for.
import { isPasswordName, isUsualName, nameIn } from "./names.js";
import type { CsvRecord } from "./record.js";

const CHECK_THE_NAME =
  "Check the name, and that the file starts with a header with commas, semicolons or tabs";

function nearCellIn(name: string, text: string): string | undefined {
  const holdsName = (each: string): boolean => /^[A-Z]+_[A-Z_]+$/.test(each) && each.includes(name);
  const cells = text.split(/[,;\t]/);
  const names = cells.map(nameIn);
  const near = names.find(isPasswordName) ?? names.find(holdsName);
  if (!near || near === name) return undefined;
  return cells[names.indexOf(near)].trim();
}

function isPlainlyHeader(text: string, isFirstRow: boolean): boolean {
  const isOnlyName = isFirstRow && text.includes("_") && isPasswordName(nameIn(text));
  const names = text.split(/[,;\t]/).map(nameIn);
  return isOnlyName || names.some(isUsualName);
}

/** A near name is shown only where its row is plainly a header, since a cell may be a password. */
export function adviceOnColumn(name: string, records: CsvRecord[]): string {
  for (const [at, { text }] of records.entries()) {
    const near = isPlainlyHeader(text, at === 0) && nearCellIn(name, text);
    if (near) return `Perhaps you meant the column ${near}`;
  }
  return CHECK_THE_NAME;
}
