// Deno panics, past any `catch`, if a thread starts while few file descriptors are free.
import { denoForbids, globals } from "../host/runtime.js";
import { isOutOfDescriptors } from "./limits.js";
import { nodeModule } from "./modules.js";

/** Deno 2.9 needs six descriptors. The rest is a margin for other versions and the application. */
const DESCRIPTORS_TO_START = 16;

function canPanic(): boolean {
  return globals.Deno !== undefined && process.platform !== "win32";
}

function pathToOpen(): string | undefined {
  return ["/dev/null", "."].find((path) => !denoForbids({ name: "read", path }));
}

/** Connections can take every descriptor, and only opening a file shows that some are left. */
export function whyDenoHasNoRoom(): string | undefined {
  if (!canPanic() || pathToOpen() || denoForbids({ name: "net" })) return undefined;
  return "with --allow-net, Deno needs --allow-read=/dev/null to check for free file descriptors";
}

/** Throws where a thread's start could end the process. */
export function checkDescriptors(): void {
  const path = canPanic() && pathToOpen();
  if (!path) return;
  const fs = nodeModule("fs");
  const opened: number[] = [];
  try {
    while (opened.length < DESCRIPTORS_TO_START) opened.push(fs.openSync(path, "r"));
  } catch (error) {
    if (isOutOfDescriptors(error)) throw error;
  } finally {
    for (const descriptor of opened) fs.closeSync(descriptor);
  }
}
