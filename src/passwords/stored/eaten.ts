// What a shell, Compose or a .env loader leaves of a hash, having read `$2` and `$name` as variables.
import { fromBase64, isBase64url } from "../common/bytes.js";
import { PasswordError } from "../common/error.js";

export const EATEN_CURES =
  "In a shell, put it in single quotes. In compose.yaml, double each dollar sign. " +
  "In a .env file for Next.js, dotenv-expand, Bun or Deno, put a backslash before each dollar sign";

const LEFTOVERS = [
  // A shell leaves such as b0.xyz. It reads $0 as its own name.
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./]{52}|[\w-]{107})?$/,
  // Compose and dotenv-expand leave such as $2b$10.xyz, since their names start with a letter.
  /^\$2[abxy]?\$\d\d([./-][\w./-]*)?$/,
  // They leave a seal's whole payload behind its cost, if it starts with a digit.
  /^\$2[abxy]?\$\d\d\$[\w-]{108}$/,
  // Next.js, Deno and Bun leave such as .xyz or $.xyz, which ends as bcrypt does, or nothing.
  /^((bcrypt(_sha256)?)?\$?[./][./A-Za-z\d]{0,51}[.CGKOSWaeimquy26]|\.)?$/,
  // Django's prefix stays, with less behind it.
  /^bcrypt(_sha256)?(\d+2[abxy]|\$2[abxy]?\$|$)/,
  // A name ends at a dash or a comma, as in passlib's and in our own formats.
  /^[-,]([\w,=$./-]*[\w$./-])?$/,
  // Argon2 and SHA-crypt leave such as =19=65536 and $6=5000.
  /^(\$[156])?=\d|^\$[156]([./][\w./]*)?$/,
];

const DIGEST_BYTES = [16, 20, 28, 32, 40, 48, 64];

/** A healthy one may start as a leftover does. */
function isDigestInBase64(text: string): boolean {
  const urlSafe = text.replace(/[+/]/g, "_");
  return isBase64url(urlSafe) && DIGEST_BYTES.includes(fromBase64(urlSafe).length);
}

export function isEaten(text: string): boolean {
  return LEFTOVERS.some((pattern) => pattern.test(text)) && !isDigestInBase64(text);
}

export function eaten(): PasswordError {
  const cause = "The stored hash's dollar signs were expanded by a shell, Compose or a .env loader";
  return new PasswordError("ERR_STORED_DOLLARS_EATEN", cause, EATEN_CURES);
}
