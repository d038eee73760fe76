// Finds a file's delimiter: the one that stands around the column's name.
import { UsageError } from "../../usage-error.js";
import type { LineReader } from "../line-reader.js";
import { nameIn } from "./names.js";
import { LINE_END } from "./record.js";

/** The header must be among so many rows. */
export const HEAD_ROWS = 100;

const USUAL_DELIMITERS = [",", ";", "\t"];

/** Excel may name the delimiter in a first line such as sep=; */
export const SEP_LINE = /^\ufeff?"?sep=([\t -!#-~])"?[,;\t]*[\r\n]/i;

function delimitersAround(name: string, line: string): string[] {
  const names = nameIn(line);
  return USUAL_DELIMITERS.filter((by) => (by + names + by).includes(by + name + by));
}

/** A file of one column does not show its delimiter, and then all of them are listed. */
export async function findDelimiters(reader: LineReader, name: string): Promise<string[]> {
  const showsDelimiter = (line: string): boolean =>
    SEP_LINE.test(line) || delimitersAround(name, line).length > 0;
  const start = await reader.peek(
    (lines) => lines.length >= HEAD_ROWS || lines.some(showsDelimiter),
  );
  const declared = SEP_LINE.exec(start)?.[1];
  if (declared) return [declared];

  const header = start.split(LINE_END, HEAD_ROWS).find(showsDelimiter);
  if (!header) return [","];
  const delimiters = delimitersAround(name, header);
  if (delimiters.length === 1 || nameIn(header) === name) return delimiters;
  const advice = "To name the delimiter, put a line such as sep=; above the header";
  throw new UsageError(`The header fits more than one delimiter. ${advice}`);
}
