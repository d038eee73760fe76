// Real shells, which get each line as if someone had pasted it at the prompt.
import { succeed } from "../../support/process.js";
import { OFFLINE, condaTool } from "./tools.js";

// Only an interactive shell expands `!`, or in zsh passes a comment on as arguments. A session of
// its own keeps it from the terminal that runs the tests.
const interactive =
  (...command) =>
  (line) => ({ command, input: `${line}\n`, detached: true });

export const SHELLS = {
  bash: interactive("bash", "--norc", "-i"),
  zsh: interactive("zsh", "--no-rcs", "-i"),
  // "Legacy" passes arguments as PowerShell 5.1 does, which comes with Windows.
  PowerShell: (line) => ({
    command: [
      condaTool("powershell", "pwsh"),
      "-NoProfile",
      "-Command",
      `$PSNativeCommandArgumentPassing = "Legacy"; ${line}`,
    ],
  }),
};

/** Resolves to what the lines print. Each must succeed. */
export async function paste(shell, lines, { cwd, env } = {}) {
  let output = "";
  for (const line of lines.trim().split("\n")) {
    const { command, ...options } = SHELLS[shell](line);
    const [program, ...args] = command;
    const all = { ...OFFLINE, HISTFILE: "", ...env };
    output += (await succeed(program, args, { cwd, env: all, ...options })).stdout;
  }
  return output;
}
