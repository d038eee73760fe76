// Deno panics, past any `catch`, if a thread starts while few file descriptors are free. Only
// opening files shows that some are left, so no thread starts where that cannot be done.
import { denoForbids, globals } from "../host/runtime.js";
import { nodeModule } from "./modules.js";

/** Deno 2.9 needs six descriptors. The rest is a margin for other versions and the application. */
const DESCRIPTORS_TO_START = 16;

const NO_PERMISSION = "Deno needs --allow-read=/dev/null to check for free file descriptors";

function canPanic(): boolean {
  return globals.Deno !== undefined && process.platform !== "win32";
}

function pathToOpen(): string | undefined {
  return ["/dev/null", "."].find((path) => !denoForbids({ name: "read", path }));
}

export function whyDenoCannotCheck(): string | undefined {
  return canPanic() && !pathToOpen() ? NO_PERMISSION : undefined;
}

/** Throws unless a thread is known to have the descriptors to start. */
export function checkDescriptors(): void {
  if (!canPanic()) return;
  const path = pathToOpen();
  if (!path) throw new Error(NO_PERMISSION);
  const fs = nodeModule("fs");
  const opened: number[] = [];
  try {
    while (opened.length < DESCRIPTORS_TO_START) opened.push(fs.openSync(path, "r"));
  } finally {
    for (const descriptor of opened) fs.closeSync(descriptor);
  }
}
