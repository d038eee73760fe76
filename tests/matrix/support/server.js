import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "chai";
import { start } from "../../support/process.js";

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Starts a program, and waits until its output matches `ready`. */
export function startProgram(command, args, { ready, ...options }) {
  const child = start(command, args, options);
  const ended = once(child, "exit");
  const stop = () => (child.kill(), ended);
  let output = "";
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        const match = ready.exec((output += text));
        if (match) resolve({ match, stop, pid: child.pid, output: () => output });
      });
    }
    ended.then(() => reject(new Error(`${command} ended:\n${output}`)), reject);
  });
}

/** Fetches a server's page, and then stops the server. */
export async function textFrom({ url, output, stop }) {
  try {
    const response = await fetch(url);
    expect(response.status, output()).to.equal(200);
    return await response.text();
  } finally {
    await stop();
  }
}
