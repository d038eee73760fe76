import { spawn } from "node:child_process";
import { once } from "node:events";

/** Starts a program, and waits until its output matches `ready`. */
export function startProgram(command, args, { ready, env, ...options }) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, ...options });
  const ended = once(child, "exit");
  const stop = () => (child.kill(), ended);
  let output = "";
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        const match = ready.exec((output += text));
        if (match) resolve({ match, stop, output: () => output });
      });
    }
    ended.then(() => reject(new Error(`${command} ended:\n${output}`)), reject);
  });
}
