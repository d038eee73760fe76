// What files and fixed-width columns leave around a value.

const PADDING = " \t\r\n\0\ufeff";

/** A salt may start or end with a few blanks. More blanks than this are a column's padding. */
const MAX_OWN_BLANKS = 32;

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

/** Lists what the value may have been before it was padded, from the shortest to the longest. */
export function paddingVariants(value: string): string[] {
  const trimmed = withoutPadding(value);
  const blanks = value.length - trimmed.length;
  if (blanks === 0 || blanks > MAX_OWN_BLANKS) return [trimmed];
  return Array.from(new Set([trimmed, withoutLineEnd(value), value]));
}
