// The limits that Linux puts on a process, by `ulimit`.
import { ADDRESS_LIMIT, denoForbids, portableHost } from "../host/runtime.js";
import { tryOrUndefined } from "../support/error.js";
import { nodeModule } from "./modules.js";

/** Each limit is Infinity where there is none, or where it cannot be read. */
export interface Rlimits {
  addressBytes: number;
  dataBytes: number;
  tasks: number;
  openFiles: number;
}

/** The library takes only this part of any limit, since the application's needs are unknown. */
export const MAX_SHARE = 1 / 8;

/** V8 reserves this much address space for each WebAssembly memory, however small. */
export const WASM_ADDRESS_BYTES = 10 * 2 ** 30;

function readTable(): string {
  return readSystemFile("/proc/self/limits");
}

/** The table says "unlimited" where there is no limit. */
function softLimit(table: string, row: string): number {
  const digits = new RegExp(`^Max ${row} +(\\d+)`, "m").exec(table)?.[1];
  return digits ? Number(digits) : Infinity;
}

export function readRlimits(): Rlimits {
  const table = readTable();
  return {
    addressBytes: softLimit(table, "address space"),
    dataBytes: softLimit(table, "data size"),
    tasks: softLimit(table, "processes"),
    openFiles: softLimit(table, "open files"),
  };
}

let firstTable: string | undefined;

/** The kernel's memory might be the last that fits, and leave none for the application's `fetch`. */
export function noRoomForWasm(): string | undefined {
  firstTable ??= tryOrUndefined(readTable) ?? "";
  if (!firstTable) return portableHost.noRoomForWasm();
  const share = softLimit(firstTable, "address space") * MAX_SHARE;
  return share < WASM_ADDRESS_BYTES ? ADDRESS_LIMIT : undefined;
}

function isOutOfDescriptors(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EMFILE" || code === "ENFILE";
}

/** Reads one of Linux's files about the process. Returns "" where it is missing or forbidden. */
export function readSystemFile(path: string): string {
  try {
    if (denoForbids({ name: "read", path })) return "";
    const fs = nodeModule("fs");
    // Many of these files are missing, and a tracer would record each failed read as an error.
    return fs.existsSync(path) ? String(fs.readFileSync(path, "utf8")) : "";
  } catch (error) {
    // A lack of descriptors is temporary, and a limit that went unseen could abort the process.
    if (isOutOfDescriptors(error)) throw error;
    return "";
  }
}
