// Takes off what a config file puts around a hash.

/** Each pattern removes one layer of a config file's syntax. None can remove a second hash. */
const LAYERS: readonly [pattern: RegExp, left: string][] = [
  // A YAML list's dash.
  [/^- +/, ""],
  // A comment, or the comma after a JSON value.
  [/(\s+#[^\n$]*|[,;])$/, ""],
  // Quotes, also Python's b'…' and a word processor's.
  [/^b?(["'`])(.*)\1$|^[“‘](.*)[”’]$/, "$2$3"],
  // A name, as in alice:…, HASH=… and "hash": …. htpasswd can write an empty one.
  [/^[^:=${\n]*(=>|::?|=)/, ""],
  // The fields after the hash in /etc/shadow and Dovecot's passwd-file.
  [/^([^:]{24,}):[^$\n]*$/, "$1"],
  // Compose's doubled dollars.
  [/\$\$/g, "$$"],
  // A .env file's escaped dollars, and the escaped slashes in PHP's JSON.
  [/\\([$/])/g, "$1"],
];

/** No real line is near these limits, which bound the search and the patterns' backtracking. */
const MAX_UNWRAPPINGS = 100;
const MAX_CHARS = 1024;

/** The text as it is, and then with more and more layers off. */
export function unwrappingsOf(text: string): Set<string> {
  const unwrappings = new Set([text]);
  for (const unwrapped of unwrappings) {
    if (unwrappings.size > MAX_UNWRAPPINGS || unwrapped.length > MAX_CHARS) break;
    for (const [pattern, left] of LAYERS) {
      const inner = unwrapped.trim().replace(pattern, left);
      unwrappings.add(inner.trim());
    }
  }
  return unwrappings;
}
