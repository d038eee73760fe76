import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "chai";
import { times } from "./outcome.js";
import { commandScript, installed } from "./packed.js";
import { run, runOnFile, scratchFolder, start } from "./process.js";

/** Runs the installed `bcrypt`. */
export async function command(args, input, env) {
  return run(process.execPath, [await commandScript(), ...args], { input, env });
}

/** As `command`, with a file for standard input in place of a pipe. */
export async function commandOnFile(args, content) {
  const path = join(scratchFolder(), "input");
  writeFileSync(path, content);
  return runOnFile(process.execPath, [await commandScript(), ...args], path);
}

export const startCommand = async (args, env) =>
  start(process.execPath, [await commandScript(), ...args], { env });

/** An environment in which a shell finds the installed command. */
export const withCommand = async () => ({
  PATH: join(await installed(), "node_modules/.bin") + delimiter + process.env.PATH,
  SHELL: "/bin/bash",
});

export async function inShell(script, { env, ...options } = {}) {
  return run("bash", ["-c", script], { env: { ...(await withCommand()), ...env }, ...options });
}

export const inChunks = (bytes, size) =>
  times(Math.ceil(bytes.length / size), (at) => bytes.subarray(at * size, (at + 1) * size));

export async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}

/** A mistake is one line on standard error, with exit 2 and no result. */
export async function expectMistake(args, input, cause) {
  const { code, stdout, stderr } = await command(args, input);
  expect({ code, stdout }, args.join(" ")).to.eql({ code: 2, stdout: "" });
  expect(stderr)
    .to.match(/^bcrypt: [^\n]+\n$/)
    .and.to.match(cause);
  expect(stderr).not.to.include("hunter2");
}

/** The ways in which people really save the same lines. */
export function savedForms(lines) {
  const [unix, windows] = [`${lines.join("\n")}\n`, `${lines.join("\r\n")}\r\n`];
  return {
    clean: unix,
    CRLF: windows,
    "CR, from Excel for Mac": `${lines.join("\r")}\r`,
    "no final newline": lines.join("\n"),
    "a byte-order mark": `\ufeff${windows}`,
    "UTF-16 from PowerShell": Buffer.from(`\ufeff${windows}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${unix}`, "utf16le").swap16(),
  };
}
