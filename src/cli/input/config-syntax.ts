// What config files put around a hash.

/** Each takes off one layer of a file's syntax. None can take off a second hash. */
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

/** No real line has more readings, and a made-up one could have thousands. */
const MOST_READINGS = 100;

/** No real line is longer, and the patterns' backtracking stays bounded. */
const MOST_CHARS = 1024;

/** The text as it is, and then with more and more layers off. */
export function readingsOf(text: string): Set<string> {
  const readings = new Set([text]);
  for (const reading of readings) {
    if (readings.size > MOST_READINGS || reading.length > MOST_CHARS) break;
    for (const [pattern, left] of LAYERS) {
      const inner = reading.trim().replace(pattern, left);
      readings.add(inner.trim());
    }
  }
  return readings;
}
