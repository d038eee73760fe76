// What can be wrong with a row of CSV, whatever its value is.
import type { Finding } from "../entry.js";

export const AFTER_QUOTE: Finding = {
  id: "after-quote",
  kind: "unusable",
  cause: "A cell goes on after its closing quote",
  advice: "Double each quote inside a cell",
};

export const JOINED_ROWS: Finding = {
  id: "joined-rows",
  kind: "unusable",
  cause: "A pair of quotes joins lines that each look like a whole row",
  advice: "If they are one row, put the header's names in quotes too",
};

export const SECOND_HEADER: Finding = {
  id: "second-header",
  kind: "unusable",
  cause: "The row is a second header",
  advice: "Convert each export by itself",
};

export function wrongWidth(cells: number, width: number): Finding {
  const count = cells === 1 ? "1 cell" : `${cells} cells`;
  const cause = `The row has ${count}, and the header has ${width}`;
  if (cells < width) return { id: "too-few-cells", kind: "unusable", cause };
  const advice = "A cell that holds the delimiter needs quotes";
  return { id: "too-many-cells", kind: "unusable", cause, advice };
}

export const PERHAPS_HEADER: Finding = {
  id: "perhaps-header",
  kind: "doubtful",
  cause: "The row could be a second header",
  advice: "If it is one, convert each export by itself",
};

export const DELIMITER_IN_ONLY_CELL: Finding = {
  id: "delimiter",
  kind: "doubtful",
  cause: "The header has one column, but the row holds a delimiter, so it may have a second cell",
};

export const QUOTE_INSIDE: Finding = {
  id: "quote-inside",
  kind: "doubtful",
  cause: "The cell holds a quote, but does not start with one",
  needsCsv: true,
};

export const NEEDLESS_QUOTES: Finding = {
  id: "needless-quotes",
  kind: "doubtful",
  cause: "The quotes around the cell may be part of the password, since the header has no quotes",
  withForce: "--force would read them as CSV's quotes, and hash what is inside",
  needsCsv: true,
};
