// Standard output. A result is written whole, or else the command fails.
import { once } from "node:events";
import { fstatSync, ftruncateSync, writeSync } from "node:fs";
import { EXIT_MISTAKE } from "../mistake.js";
import { statOf } from "../stat.js";
import { hideBar, tell } from "./terminal.js";

const STDOUT = 1;

function fail(error: NodeJS.ErrnoException): never {
  if (error.code === "EPIPE") process.exit(); // The reader has all that it wants.
  tell(`bcrypt: Cannot write the output: ${error.message}`);
  process.exit(EXIT_MISTAKE);
}

/** Half a hash looks like a hash, and the next one that is appended would be glued to it. */
function takeBack(written: number, sizeBefore: number): void {
  try {
    // Any other size means that the end of the file is not ours alone.
    if (fstatSync(STDOUT).size === sizeBefore + written) ftruncateSync(STDOUT, sizeBefore);
  } catch {
    // The failed write is what the user needs to hear of.
  }
}

/** Node's own stream for files ignores a write that ends early, as the last one on a full disk does. */
function writeToFile(bytes: Buffer): void {
  const sizeBefore = fstatSync(STDOUT).size;
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(STDOUT, bytes, written);
  } catch (error) {
    takeBack(written, sizeBefore);
    fail(error as Error);
  }
}

const isFile = statOf(STDOUT)?.isFile();
if (!isFile) process.stdout.on("error", fail);

/** Waits while the reader is behind. */
export async function write(bytes: Buffer): Promise<void> {
  if (isFile) return writeToFile(bytes);
  if (process.stdout.isTTY) hideBar();
  if (!process.stdout.write(bytes)) await once(process.stdout, "drain");
}

export function print(line: string): Promise<void> {
  return write(Buffer.from(`${line}\n`));
}
