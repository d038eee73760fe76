// Recognizes a hash whose dollar signs a shell or a config file has taken for variables.
import { PasswordError } from "../../errors/password-error.js";
import { VARIANT } from "../../formats/catalog.js";
import { fromBase64, isBase64url } from "../../primitives/bytes.js";

/** What is left of a hash where `$2` and `$name` were read as variables. */
const EXPANDED_HASHES = [
  // A shell leaves text such as b0.xyz. It reads $0 as its own name.
  /^[abxy](\d|[\w./-]*sh[4-9])(\$?[./-][\w./-]*|[\w./]{52}|[\w-]{107})?$/,
  // Compose and dotenv-expand leave $2b$10.xyz, since their variables start with a letter.
  new RegExp(String.raw`^\$${VARIANT}\$\d\d([./-][\w./-]*)?$`),
  // Both also leave a seal's whole payload behind its cost, if it starts with a digit.
  new RegExp(String.raw`^\$${VARIANT}\$\d\d\$[\w-]{108}$`),
  // Next.js, Deno and Bun leave .xyz or $.xyz, which ends as bcrypt does, or nothing.
  /^((bcrypt(_sha256)?)?\$?[./][./A-Za-z\d]{0,51}[.CGKOSWaeimquy26]|\.)?$/,
  // Django's prefix stays, with less behind it.
  new RegExp(String.raw`^bcrypt(_sha256)?(\d+${VARIANT}\D|\$${VARIANT}\$|$)`),
  // A variable's name ends at a dash or a comma, which passlib's formats and $wrap1 have.
  /^[-,](?=.*\w)([\w,=$./-]*[\w$./-])?$/,
  // Of Argon2 and SHA-crypt, text such as =19=65536 and $6=5000 is left.
  /^(\$[156])?=\d|^\$[156]([./][\w./]*)?$/,
];

const DIGEST_SIZES = [16, 20, 28, 32, 40, 48, 64];

/** A healthy digest in base64 may start as an expanded hash does. */
function isDigestInBase64(text: string): boolean {
  const urlSafe = text.replace(/[+/]/g, "_");
  return isBase64url(urlSafe) && DIGEST_SIZES.includes(fromBase64(urlSafe).length);
}

export function wasExpanded(text: string): boolean {
  return EXPANDED_HASHES.some((pattern) => pattern.test(text)) && !isDigestInBase64(text);
}

export function expandedError(): PasswordError {
  return new PasswordError(
    "ERR_STORED_DOLLARS_EATEN",
    "The stored hash's dollar signs were expanded by a shell, Compose or a .env loader",
    "In a shell, put it in single quotes. In compose.yaml, double each dollar sign. " +
      "In a .env file for Next.js, dotenv-expand, Bun or Deno, put a backslash before each dollar sign",
  );
}
