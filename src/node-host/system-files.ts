import { denoForbids } from "../host/globals.js";
import { nodeModule } from "./modules.js";

/** These pass, and a limit that went unseen meanwhile could abort the process. */
const OUT_OF_DESCRIPTORS = ["EMFILE", "ENFILE"];

/** One of Linux's files about the process, or "" where it is missing or forbidden. */
export function readSystemFile(path: string): string {
  try {
    if (denoForbids({ name: "read", path })) return "";
    return String(nodeModule("fs").readFileSync(path, "latin1"));
  } catch (error) {
    if (OUT_OF_DESCRIPTORS.includes((error as NodeJS.ErrnoException).code!)) throw error;
    return "";
  }
}
