import { fstatSync, type Stats } from "node:fs";
import { tryOrUndefined } from "../support/error.js";

export const STDIN = 0;
export const STDOUT = 1;

/** On Windows, Node 18's `fstatSync` throws for a console or a pipe. */
export function statOf(descriptor: number): Stats | undefined {
  return tryOrUndefined(() => fstatSync(descriptor));
}
