import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import spawn from "cross-spawn";
import { ROOT } from "./paths.js";

const children = new Set();
// A test that timed out may have left its program running.
process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));

/** Starts a program that will not outlive the tests. On Windows it may be a script, as `npm` is. */
export function start(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, { cwd: ROOT, env: { ...process.env, ...env }, ...options });
  children.add(child);
  return child.on("exit", () => children.delete(child));
}

/** Runs a program to its end. */
export function run(command, args = [], { input, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = start(command, args, options);
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output)) {
      child[name]?.setEncoding("utf8").on("data", (text) => (output[name] += text));
    }
    child.on("error", reject);
    child.on("close", (code, signal) => resolve({ code, signal, ...output }));
    child.stdin?.on("error", () => {}).end(input); // A program may stop reading early.
  });
}

/** As `run`, with the file at `path` for standard input in place of a pipe. */
export async function runOnFile(command, args, path, options) {
  const file = openSync(path);
  const result = await run(command, args, { ...options, stdio: [file, "pipe", "pipe"] });
  closeSync(file);
  return result;
}

/** As `run`, and fails the test unless the program succeeds. */
export async function succeed(command, args, options) {
  const result = await run(command, args, options);
  expect(result.code, `${command} failed:\n${result.stdout}${result.stderr}`).to.equal(0);
  return result;
}

/** Hashes until every thread that is allowed is ready. Its text can run anywhere. */
export async function warmUp(bcrypt) {
  const deadline = Date.now() + 60000;
  while (Date.now() < deadline) {
    await Promise.all(Array.from({ length: 16 }, () => bcrypt.hash("a", 5)));
    const status = bcrypt.status();
    if (status.threadKernels.length === status.maxThreads) return status;
  }
  throw new Error(`No threads: ${JSON.stringify(bcrypt.status())}`);
}

/** The text of a script that calls `body` with `require`, `data` and `warmUp`, and prints the result. */
export function scriptOf(body, data) {
  return `const write = (value) => require("fs").writeSync(1, JSON.stringify(value));
    (${body})(require, ${JSON.stringify(data)}, ${warmUp}).then(write);`;
}

/**
 * Runs an async function in a fresh Node process, and resolves to its result, as JSON. It sees none
 * of the variables around it. `under` is a command that runs Node, such as one that sets limits.
 */
export async function inFreshProcess(
  body,
  { under = [], node = process.execPath, flags = [], data, ...options } = {},
) {
  const [command, ...args] = [...under, node, ...flags, "-e", scriptOf(body, data)];
  const { stdout } = await succeed(command, args, options);
  return JSON.parse(stdout);
}

const folders = [];
process.on("exit", () => {
  // Windows keeps a folder until the last program that runs in it has ended.
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
});

/** A new folder outside the checkout, removed when the tests end. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "bcrypt-shoal-")));
  return folders.at(-1);
}
