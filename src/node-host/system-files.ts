import { denoForbids } from "../host/globals.js";
import { nodeModule } from "./modules.js";

export function isOutOfDescriptors(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EMFILE" || code === "ENFILE";
}

/** One of Linux's files about the process, or "" where it is missing or forbidden. */
export function readSystemFile(path: string): string {
  try {
    if (denoForbids({ name: "read", path })) return "";
    const fs = nodeModule("fs");
    // Many of these files are missing, and a tracer would record each failed read as an error.
    return fs.existsSync(path) ? String(fs.readFileSync(path, "utf8")) : "";
  } catch (error) {
    // A lack of descriptors passes, and a limit that went unseen meanwhile could abort the process.
    if (isOutOfDescriptors(error)) throw error;
    return "";
  }
}
