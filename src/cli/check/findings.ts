// What the check can find in a value. None of these texts gives an example, since the example could
// be the value itself.
import type { Finding } from "../input/entry.js";

// ----- Never a password. -----

export const PLACEHOLDER: Finding = {
  id: "placeholder",
  kind: "never a password",
  cause: "The value is a placeholder for no password, or for a locked account",
};

export const RULE: Finding = {
  id: "rule",
  kind: "never a password",
  cause: "The value looks like the line of dashes under a printed table's header",
  needsCsv: true,
};

export const HASH: Finding = {
  id: "hash",
  kind: "never a password",
  cause: "The value is a hash already",
};

export const DES_HASH: Finding = {
  id: "des",
  kind: "never a password",
  cause: "The value is a hash already: like most of its column, it has the shape of DES crypt",
};

// ----- Doubtful. -----

export const PERHAPS_HASH: Finding = {
  id: "perhaps-hash",
  kind: "doubtful",
  cause: "The value may be a hash, or a part of one",
};

export function digest(scheme: string): Finding {
  const advice = `If it is one, use --wrap ${scheme}, and first test it on an account whose password you know`;
  return { id: scheme, kind: "doubtful", cause: "The value looks like a digest", advice };
}

export const SPACES: Finding = {
  id: "spaces",
  kind: "doubtful",
  cause: "The value has spaces around it, which an export or a shell may have added",
  needsCsv: true,
};

export const QUOTES: Finding = {
  id: "quotes",
  kind: "doubtful",
  cause: "The value has quotes around it, which an export or a shell may have added",
  needsCsv: true,
};

export const ESCAPE: Finding = {
  id: "escape",
  kind: "doubtful",
  cause: "The value holds a backslash that may be a database's escape",
  needsCsv: true,
};

export const LOST_LETTER: Finding = {
  id: "lost-letter",
  kind: "doubtful",
  cause:
    "The value holds the replacement character U+FFFD, so a conversion from the wrong encoding may have lost a letter",
};

export const ROUNDED_NUMBER: Finding = {
  id: "rounded-number",
  kind: "doubtful",
  cause: "The value looks like a long number that a spreadsheet has rounded",
  advice: "If it is one, convert an export that no spreadsheet has saved",
};

export const JSON_TEXT: Finding = {
  id: "json",
  kind: "doubtful",
  cause: "The value looks like JSON",
};

// ----- Unusable. -----

export const LABELLED_CLEAR_TEXT: Finding = {
  id: "clear-text",
  kind: "unusable",
  cause:
    "The value starts with a label in braces, which says that the rest is a password in clear text",
  advice: "Leave only the password itself",
};

export const TOO_LONG: Finding = {
  id: "too-long",
  kind: "unusable",
  cause:
    "The password has 72 bytes or more. bcrypt reads only 72, so it would accept the password with any ending",
};

export const TOO_LONG_HASH: Finding = {
  id: "too-long-hash",
  kind: "unusable",
  cause: "The value may be a hash, and with 72 bytes or more it is too long for a password",
};

export function notDigest(scheme: string): Finding {
  return {
    id: "not-digest",
    kind: "unusable",
    cause: `The value is not a digest of ${scheme} in hex`,
  };
}
