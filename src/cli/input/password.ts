// One password, from a terminal or from whatever else standard input is.
import { UsageError } from "../usage-error.js";
import { prompt } from "./prompt.js";
import { MAX_PASSWORD_BYTES, decode, decoderFor, valueOfLine } from "./text.js";

/** The longest password takes this much in UTF-16, with a byte-order mark and CRLF. */
const MAX_INPUT_BYTES = 2 * (MAX_PASSWORD_BYTES + "\ufeff\r\n".length);
const TOO_LARGE = `The password is over ${MAX_PASSWORD_BYTES} bytes`;

const EXIT_INTERRUPTED = 130;

async function pipedPassword(): Promise<string | Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_INPUT_BYTES) throw new UsageError(TOO_LARGE);
  }
  const text = decode(bytes, decoderFor(bytes));
  if (typeof text === "string") return valueOfLine(text);
  const withoutLineEnd = bytes.toString("latin1").replace(/\r?\n$/, "");
  return Buffer.from(withoutLineEnd, "latin1");
}

/** Resolves to bytes where standard input is not text. */
export async function readPassword(...questions: string[]): Promise<string | Buffer> {
  // On Windows SIGINT would exit with 1, and under Wine with 0, which both answer --verify.
  if (process.platform === "win32") process.on("SIGINT", () => process.exit(EXIT_INTERRUPTED));
  const password = process.stdin.isTTY ? await prompt(questions) : await pipedPassword();
  if (Buffer.byteLength(password) > MAX_PASSWORD_BYTES) throw new UsageError(TOO_LARGE);
  return password;
}
