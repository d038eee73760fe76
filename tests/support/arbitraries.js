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

/** Whether bcrypt takes a text for its start, as it takes "ab\0ab" for "ab". */
export function repeatsAfterNul(password) {
  const keyOf = (bytes) => Buffer.alloc(72, Buffer.concat([bytes, Buffer.of(0)]));
  const bytes = Buffer.from(password).subarray(0, 72);
  return bytes.some((byte, at) => byte === 0 && keyOf(bytes.subarray(0, at)).equals(keyOf(bytes)));
}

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

/** Where the addon's key ends, or its length wraps and comes back to 72. */
const nearEdges = fc
  .tuple(fc.constantFrom(72, 255, 326, 511, 582), fc.integer({ min: -8, max: 2 }))
  .map(([edge, offset]) => edge + offset);

/** As `passwords`, also near the addon's edges, and made of characters of every width. */
export const addonTexts = fc.oneof(
  passwords,
  fc.tuple(nearEdges, short, short).map(([length, start, end]) => {
    const filling = Math.max(length - Buffer.byteLength(start), 0);
    return start + ALPHABET.repeat(10).slice(0, filling) + end.slice(0, 3);
  }),
  fc
    .tuple(nearEdges, unit)
    .map(([length, each]) => "x" + each.repeat(length / Buffer.byteLength(each))),
);

export const addonBuffers = fc
  .oneof(fc.nat(10), nearEdges)
  .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
  .map((bytes) => Buffer.from(bytes));
