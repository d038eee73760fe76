// Standard output for results, and standard error for messages.
import { once } from "node:events";
import { fstatSync, ftruncateSync, writeSync } from "node:fs";
import { tryOrUndefined } from "../support/error.js";
import { draw } from "./progress.js";
import { STDOUT, statOf } from "./stat.js";
import { EXIT_ERROR } from "./usage-error.js";

function fail(error: NodeJS.ErrnoException): never {
  if (error.code === "EPIPE") process.exit(); // The reader has all that it wants.
  printError(`bcrypt: Cannot write the output: ${error.message}`);
  process.exit(EXIT_ERROR);
}

/** Removes half a hash, to which the next one that is appended would be glued. */
function truncatePartialWrite(written: number, sizeBefore: number): void {
  // Any other size means that another process has appended too.
  if (fstatSync(STDOUT).size === sizeBefore + written) ftruncateSync(STDOUT, sizeBefore);
}

/** Node's own stream for files ignores a write that ends early, as the last one on a full disk does. */
function writeToFile(bytes: Buffer): void {
  const sizeBefore = fstatSync(STDOUT).size;
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(STDOUT, bytes, written);
  } catch (error) {
    tryOrUndefined(() => truncatePartialWrite(written, sizeBefore));
    fail(error as Error);
  }
}

const isFile = statOf(STDOUT)?.isFile();
if (!isFile) process.stdout.on("error", fail);

/** Writes to standard output, and waits while its reader is behind. */
export async function write(bytes: Buffer): Promise<void> {
  if (isFile) return writeToFile(bytes);
  if (process.stdout.isTTY) draw("");
  if (!process.stdout.write(bytes)) await once(process.stdout, "drain");
}

export function print(line: string): Promise<void> {
  return write(Buffer.from(`${line}\n`));
}

export function printError(line: string): void {
  draw("");
  process.stderr.write(`${line}\n`);
}

export function warn(warning: string): void {
  printError(`bcrypt: warning: ${warning}`);
}
