// How the names of columns are compared, and which names are usual.

/** Normalizing sorts each run of accents, in quadratic time. Unicode's stream-safe limit is 30. */
const LONG_RUN_OF_ACCENTS = /(\p{M}{30})\p{M}+/gu;

/** Normalizes a name for comparison. Tabs are kept, so that a whole line can be normalized too. */
export function nameIn(text: string): string {
  const bare = text.replace(/[^\S\t]|"/g, "");
  const bounded = bare.replace(LONG_RUN_OF_ACCENTS, "$1");
  return bounded.normalize().toUpperCase();
}

export function isUsualName(name: string): boolean {
  return /^((USER|ACCOUNT)_?)?(U?U?ID|NAME|LOGIN|E-?MAIL)$/.test(name);
}

/** Matches up to four words that the name of a column of passwords is made of. */
const PASSWORD_WORDS =
  /^((PASS(WORD|WORT|WD)?|PWD?|HASH(ED)?|(EN)?CRYPTED|DIGEST|PLAIN|CLEAR|TEXT|USER)[_.-]?){1,4}$/;

export function isPasswordName(name: string): boolean {
  return PASSWORD_WORDS.test(name) && /PASS|PW|HASH/.test(name);
}

/** No column is named by a number or an email address. */
export function isData(text: string): boolean {
  return /^\d+$|\w@\w/.test(text);
}
