// One password, from a terminal or from whatever else standard input is.
import { createInterface } from "node:readline";
import { Mistake } from "../mistake.js";
import { decode, decoderFor, valueOfLine } from "./text.js";

/** Room for the library's longest password, in UTF-16. */
const MAX_INPUT_BYTES = 16_384;

const EXIT_INTERRUPTED = 130;

async function prompt(questions: readonly string[]): Promise<string> {
  // Readline edits lines only where it thinks that it can draw, and here it draws nothing.
  process.env.TERM = "xterm";
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  reader.on("SIGINT", () => {
    reader.close(); // Turns the echo back on.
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
      if (done) throw new Mistake("No password was given");
      if (value.includes("\ufffd")) throw new Mistake("The terminal does not send UTF-8");
      answers.push(value);
    }
    if (new Set(answers).size > 1) throw new Mistake("The two passwords differ");
    return answers[0];
  } finally {
    reader.close();
  }
}

/** Resolves to bytes where standard input is not text. */
export async function readPassword(...questions: string[]): Promise<string | Buffer> {
  // On Windows the signal would end the process with 1, and under Wine with 0, which are answers.
  if (process.platform === "win32") process.on("SIGINT", () => process.exit(EXIT_INTERRUPTED));
  if (process.stdin.isTTY) return prompt(questions);
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_INPUT_BYTES) {
      throw new Mistake(`Standard input is over ${MAX_INPUT_BYTES} bytes, and so is no password`);
    }
  }
  const text = decode(bytes, decoderFor(bytes));
  if (typeof text === "string") return valueOfLine(text);
  return Buffer.from(bytes.toString("latin1").replace(/\r?\n$/, ""), "latin1");
}
