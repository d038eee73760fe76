// One password, from a terminal or from whatever else standard input is.
import { createInterface } from "node:readline";
import { UsageError } from "../usage-error.js";
import { decode, decoderFor, valueOfLine } from "./text.js";

/** The limit leaves room for the library's longest password in UTF-16. */
const MAX_INPUT_BYTES = 16_384;
const TOO_LARGE = `Standard input is over ${MAX_INPUT_BYTES} bytes, and so is no password`;

const EXIT_INTERRUPTED = 130;

async function prompt(questions: readonly string[]): Promise<string> {
  // Readline edits lines only where it thinks that it can draw, and here it draws nothing.
  process.env.TERM = "xterm";
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  reader.on("SIGINT", () => {
    reader.close(); // Closing turns the echo back on.
    process.stderr.write("\n");
    const isHandled = process.emit("SIGINT");
    if (!isHandled) process.kill(process.pid, "SIGINT");
  });
  const lines = reader[Symbol.asyncIterator]();
  try {
    const answers: string[] = [];
    for (const question of questions) {
      process.stderr.write(question);
      const { done, value } = await lines.next();
      process.stderr.write("\n");
      if (done) throw new UsageError("No password was given");
      if (value.includes("\ufffd")) throw new UsageError("The terminal does not send UTF-8");
      answers.push(value);
    }
    if (new Set(answers).size > 1) throw new UsageError("The two passwords differ");
    return answers[0];
  } finally {
    reader.close();
  }
}

/** Resolves to bytes where standard input is not text. */
export async function readPassword(...questions: string[]): Promise<string | Buffer> {
  // On Windows SIGINT would exit with 1, and under Wine with 0, which both answer --verify.
  if (process.platform === "win32") process.on("SIGINT", () => process.exit(EXIT_INTERRUPTED));
  if (process.stdin.isTTY) return prompt(questions);
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_INPUT_BYTES) throw new UsageError(TOO_LARGE);
  }
  const text = decode(bytes, decoderFor(bytes));
  if (typeof text === "string") return valueOfLine(text);
  return Buffer.from(bytes.toString("latin1").replace(/\r?\n$/, ""), "latin1");
}
