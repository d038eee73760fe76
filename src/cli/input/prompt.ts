// Asks for a password on the terminal, and does not show it.
import { createInterface } from "node:readline";
import { UsageError } from "../usage-error.js";

/** Every question must get the same answer. */
export async function prompt(questions: readonly string[]): Promise<string> {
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
