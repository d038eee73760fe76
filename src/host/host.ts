// What differs between the places where the library runs. The entry that is loaded picks the host.
import { messageOf } from "../support/refusal.js";
import { builtinModule, globals } from "./globals.js";

export interface Host {
  /** Copies of one build share an engine only if they have the same host. */
  readonly name: string;
  /** Gives nothing where there is no such module, and throws where it cannot be loaded. */
  nodeCrypto: () => typeof import("node:crypto") | undefined;
  /** Why a WebAssembly memory would take room that the application may need, if it would. */
  noRoomForWasm(): string | undefined;
}

export const ADDRESS_LIMIT = "the address space is limited (ulimit -v)";

let hasRoom: boolean | undefined;

/**
 * V8 reserves 10 GB of address space for each WebAssembly memory. Where only one fits, ours would
 * leave none for the application's own `fetch`. V8 takes these two back when it needs their room.
 */
function twoMemoriesFit(): boolean {
  try {
    Array.from({ length: 2 }, () => new WebAssembly.Memory({ initial: 1, maximum: 1 }));
    return true;
  } catch {
    return false;
  }
}

/** It assumes nothing but the language, and uses what else it finds. */
export const portableHost: Host = {
  name: "portable",
  nodeCrypto: () => builtinModule("crypto"),
  noRoomForWasm() {
    hasRoom ??= globals.process?.platform !== "linux" || twoMemoriesFit();
    return hasRoom ? undefined : ADDRESS_LIMIT;
  },
};

export let host = portableHost;

export function useHost(chosen: Host): void {
  host = chosen;
}

/** Where the runtime has Node's crypto and it cannot be loaded, this says why. */
export function whyNoNodeCrypto(): string | undefined {
  try {
    host.nodeCrypto();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
