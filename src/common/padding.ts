// What files and fixed-width columns leave around a value.

const PADDING = " \t\r\n\0\ufeff";

/** A salt may start or end with a few blanks. More than this come from a column. */
const MOST_OWN_BLANKS = 32;

export function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && PADDING.includes(text[start])) start++;
  while (start < end && PADDING.includes(text[end - 1])) end--;
  return text.slice(start, end);
}

export function withoutLineEnd(text: string): string {
  return text.replace(/^\ufeff|\r?\n$/g, "");
}

/** What the value may have been before it was saved, from the shortest reading to the longest. */
export function trimmingsOf(value: string): string[] {
  const trimmed = withoutPadding(value);
  const blanks = value.length - trimmed.length;
  if (blanks === 0 || blanks > MOST_OWN_BLANKS) return [trimmed];
  return Array.from(new Set([trimmed, withoutLineEnd(value), value]));
}
