// What systems write in place of a hash, for an account that has no password.

/** Django takes any value that starts with "!" to mean that nobody may log in. */
export function isDjangoNoPassword(text: string): boolean {
  return text.startsWith("!");
}

/** The values that Django and Unix really write. A password may start with "!" too. */
export function isLockedAccount(text: string): boolean {
  return /^!([A-Za-z\d]{40}|!?)$/.test(text);
}

/** /etc/shadow locks an account by putting "!" or a word such as *LK* before its hash. */
export function withoutLock(text: string): string {
  return text.replace(/^(!+|\*[A-Z]*\*)/, "");
}

const PLACEHOLDERS = [
  // Databases and programming languages write these for no value.
  /^(null|none|nil|undefined|nan|nat|#?n\/?a|\\+N|[∅␀]|\[\]|\{\})$/i,
  /^[(<[{](null|none|nil|undefined|n\/?a|empty|blank)[)>\]}]$/i,
  // An empty binary column is exported as PostgreSQL's \x, or as the NULs that pad it in MySQL.
  /^(\\{1,2}x|(\\0)+)$/,
  // A printed table has a blank or a dash for no value.
  /^[-–—]?$/,
  // /etc/shadow has these for an account that nobody may log in to.
  /^([!*]+|\*[A-Z]+\*|\*[01]|NP|!locked)$/,
  // Spreadsheets write their errors in the user's language.
  /^#(name\?|ref!|value!)$/i,
  /^(#+|#N\/[A-Z]|#NV|#[¡¿]?[A-ZÀ-Я/0]+[!?]|Err:\d{3})$/,
];

/** Matches a text in quotes, also Python's b'…'. */
const IN_QUOTES = /^b?(["'])(.*)\1$/;

/** Neither spaces nor quotes around a placeholder make it a password. */
export function isPlaceholder(value: string): boolean {
  const text = value.trim().replace(IN_QUOTES, "$2").trim();
  return PLACEHOLDERS.some((pattern) => pattern.test(text));
}
