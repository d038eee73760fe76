import { fstatSync, type Stats } from "node:fs";

/** On Windows, Node 18 throws for a console or a pipe. */
export function statOf(descriptor: number): Stats | undefined {
  try {
    return fstatSync(descriptor);
  } catch {
    return undefined;
  }
}
