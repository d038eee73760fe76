// The limits that `ulimit`, systemd and shared hosts put on a process.
import { denoForbids, globals } from "./globals.js";

export type FileSystem = Pick<typeof import("node:fs"), "readFileSync">;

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

/** One of Linux's files about the process, or "" where it is missing or forbidden. */
export function readSystemFile(fs: FileSystem | undefined, path: string): string {
  try {
    if (!fs || denoForbids({ name: "read", path })) return "";
    return String(fs.readFileSync(path, "latin1"));
  } catch {
    return "";
  }
}

function limitOf(value: unknown): number {
  return /^\d+$/.test(String(value)) ? Number(value) : Infinity;
}

/** Node's diagnostic report is slower than the file, but needs no permission and no descriptor. */
function reportedLimits(): Record<string, { soft: unknown } | undefined> {
  try {
    const { platform, report } = globals.process!;
    // Without this switch, a report looks up the host name of every open socket.
    if (platform !== "linux" || globals.Deno || !("excludeNetwork" in report)) return {};
    const before = report.excludeNetwork;
    report.excludeNetwork = true;
    const { userLimits = {} } = report.getReport() as { userLimits?: Record<string, never> };
    report.excludeNetwork = before;
    return userLimits;
  } catch {
    return {};
  }
}

export function readRlimits(fs: FileSystem | undefined): Rlimits {
  const table = readSystemFile(fs, "/proc/self/limits");
  const reported = table.startsWith("Limit") ? {} : reportedLimits();

  function read(row: string, ...fields: string[]): number {
    const inTable = new RegExp(`^Max ${row} +(\\w+)`, "m").exec(table)?.[1];
    const inReport = fields.map((field) => reported[field]).find(Boolean)?.soft;
    return limitOf(inTable ?? inReport);
  }
  // The fields that older reports call "kbytes" hold bytes too.
  return {
    addressBytes: read("address space", "virtual_memory_bytes", "virtual_memory_kbytes"),
    dataBytes: read("data size", "data_seg_size_bytes", "data_seg_size_kbytes"),
    tasks: read("processes", "max_user_processes"),
    openFiles: read("open files", "open_files"),
  };
}

export const ADDRESS_LIMIT = "the address space is limited (ulimit -v)";

let addressBytes: number | undefined;

/** Our memory might be the one that fits, and leave none for the application's own `fetch`. */
export function noRoomForWasm(fs: () => FileSystem | undefined): string | undefined {
  addressBytes ??= readRlimits(fs()).addressBytes;
  return addressBytes * OUR_SHARE < WASM_ADDRESS_BYTES ? ADDRESS_LIMIT : undefined;
}
