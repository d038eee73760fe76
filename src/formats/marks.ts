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

/** What databases and languages, /etc/shadow, and spreadsheets in any language write for no value. */
const PLACEHOLDERS = [
  /^(null|none|nil|undefined|nan|nat|#?n\/?a|\\+N|[-–—∅␀]|''|""|b''|\[\]|\{\})$/i,
  /^[(<[{"'](null|none|nil|undefined|n\/?a|empty|blank)[)>\]}"']$|^#(name\?|ref!|value!)$/i,
  /^([!*]+|\*[A-Z]+\*|\*[01]|NP|!locked)$/,
  /^(#+|#N\/[A-Z]|#NV|#[¡¿]?[A-ZÀ-Я/0]+[!?]|Err:\d{3})$/,
];

export function isPlaceholder(value: string): boolean {
  return PLACEHOLDERS.some((pattern) => pattern.test(value.trim()));
}
