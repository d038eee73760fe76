// The make of the processor, where Linux tells it. `os.cpus()` would read a file for each core.
import { tryOrUndefined } from "../support/error.js";
import { readSystemFile } from "./limits.js";

/** Linux describes a processor as in "cpu:type:x86,ven0002fam0019mod0001", and AMD is vendor 2. */
const AMD = "cpu:type:x86,ven0002";

let description: string | undefined;

export function mayBeAmd(): boolean {
  description ??= tryOrUndefined(() => readSystemFile("/sys/devices/system/cpu/modalias")) ?? "";
  return description === "" || description.startsWith(AMD);
}
