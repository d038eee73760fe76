// Advises a column where the header lacks the one that was asked for.
import { isPasswordName, isUsualName, nameIn } from "./names.js";
import type { CsvRecord } from "./record.js";

const CHECK_THE_NAME =
  "Check the name. The file must start with a header whose names are separated by commas, semicolons or tabs";

function nearNameAmong(names: string[], name: string): string | undefined {
  const holdsName = (each: string): boolean => /^[A-Z]+_[A-Z_]+$/.test(each) && each.includes(name);
  const near = names.find(isPasswordName) ?? names.find(holdsName);
  return near === name ? undefined : near;
}

/** A near name is shown only where its row is plainly a header, since a cell may be a password. */
export function adviceOnColumn(name: string, records: CsvRecord[]): string {
  for (const [at, { text }] of records.entries()) {
    const cells = text.split(/[,;\t]/);
    const names = cells.map(nameIn);
    const isOnlyName = at === 0 && text.includes("_") && isPasswordName(nameIn(text));
    const isPlainlyHeader = isOnlyName || names.some(isUsualName);
    const near = isPlainlyHeader && nearNameAmong(names, name);
    if (near) return `Perhaps you meant the column ${cells[names.indexOf(near)].trim()}`;
  }
  return CHECK_THE_NAME;
}
