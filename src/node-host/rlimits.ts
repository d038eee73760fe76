// The limits that `ulimit`, systemd and shared hosts put on a process.
import { unlessItThrows } from "../host/globals.js";
import { ADDRESS_LIMIT, portableHost } from "../host/host.js";
import { readSystemFile } from "./system-files.js";

/** Each is Infinity where there is none, or where it cannot be read. */
export interface Rlimits {
  addressBytes: number;
  dataBytes: number;
  tasks: number;
  openFiles: number;
}

/** The part of any limit that we may take. What the application will need cannot be known. */
export const OUR_SHARE = 1 / 8;

/** V8 reserves this much address space for each WebAssembly memory, however small. */
export const WASM_ADDRESS_BYTES = 10 * 2 ** 30;

function readTable(): string {
  return readSystemFile("/proc/self/limits");
}

/** No limit is written as "unlimited". */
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

/** Our memory might be the one that fits, and leave none for the application's own `fetch`. */
export function noRoomForWasm(): string | undefined {
  firstTable ??= unlessItThrows(readTable) ?? "";
  if (!firstTable) return portableHost.noRoomForWasm();
  const ourBytes = softLimit(firstTable, "address space") * OUR_SHARE;
  return ourBytes < WASM_ADDRESS_BYTES ? ADDRESS_LIMIT : undefined;
}
