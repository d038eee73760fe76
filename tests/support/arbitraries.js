import fc from "fast-check";

export const ALPHABET = "./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

const awkward = fc.constantFrom("\0", "\ud800", "\udfff", "😀", "é", "€", "\uffff", "\x7f", "\x80");
const unit = fc.oneof(
  awkward,
  fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  fc.constantFrom(..."abc $"),
);
const short = fc.string({ unit, maxLength: 12 });

/** Any Unicode, lone surrogates and NULs, often ending near 72 or 255 bytes. */
export const passwords = fc.oneof(
  short,
  fc.string({ unit, maxLength: 100, size: "max" }),
  fc
    .tuple(fc.oneof(fc.integer({ min: 62, max: 73 }), fc.integer({ min: 248, max: 258 })), short)
    .map(([length, end]) => ALPHABET.repeat(5).slice(0, length) + end),
);

export const base64Text = (length) =>
  fc.string({ unit: fc.constantFrom(...ALPHABET), minLength: length, maxLength: length });

export const salts = fc
  .tuple(fc.constantFrom("2", "2a", "2b", "2y"), fc.constantFrom("04", "05"), base64Text(22))
  .map(([variant, cost, salt]) => `$${variant}$${cost}$${salt}`);

/** `texts` after a few replacements, insertions, deletions and cuts. */
export function damaged(texts) {
  const edit = fc.tuple(
    fc.constantFrom("replace", "replace", "insert", "delete", "cut"),
    fc.oneof(fc.nat(8), fc.nat(250)),
    fc.constantFrom(..."$$$2abxy04 !,=\0\n./Zé-+"),
  );
  const apply = (text, [kind, place, character]) => {
    const at = place % (text.length + 1);
    const added = kind === "replace" || kind === "insert" ? character : "";
    const rest = kind === "cut" ? "" : text.slice(kind === "insert" ? at : at + 1);
    return text.slice(0, at) + added + rest;
  };
  return fc
    .tuple(texts, fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([text, edits]) => edits.reduce(apply, text));
}
