import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "./paths.js";

/** Runs a program to its end. */
export function run(command, args = [], { input, env, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd: ROOT, env: { ...process.env, ...env }, ...options });
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output)) {
      child[name]?.setEncoding("utf8").on("data", (text) => (output[name] += text));
    }
    child.on("error", reject);
    child.on("close", (code, signal) => resolve({ code, signal, ...output }));
    child.stdin?.on("error", () => {}).end(input); // A program may stop reading early.
  });
}

/** As `run`, and fails the test unless the program succeeds. */
export async function succeed(command, args, options) {
  const result = await run(command, args, options);
  expect(result.code, `${command} failed:\n${result.stdout}${result.stderr}`).to.equal(0);
  return result;
}

/**
 * Runs an async function in a fresh Node process, and resolves to its result, as JSON. It gets
 * `require` and `data`, and sees none of the variables around it.
 */
export async function inFreshProcess(body, { flags = [], data, ...options } = {}) {
  const source = `const write = (value) => require("node:fs").writeSync(1, JSON.stringify(value));
    (${body})(require, ${JSON.stringify(data)}).then(write);`;
  const { stdout } = await succeed(process.execPath, [...flags, "-e", source], options);
  return JSON.parse(stdout);
}

const folders = [];
process.on("exit", () => folders.forEach((each) => rmSync(each, { recursive: true, force: true })));

/** A new folder outside the checkout, removed when the tests end. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "bcrypt-shoal-")));
  return folders.at(-1);
}
