// A timer or a thread keeps the async context in which it was made, such as a request's
// AsyncLocalStorage store. Those that serve all callers are made from here, in the import's context.
import { builtinModule, hasNodeApi, unlessItThrows } from "./globals.js";

type AsyncHooks = typeof import("node:async_hooks");

let importScope: InstanceType<AsyncHooks["AsyncResource"]> | undefined;

/** Call this while the library loads. The first call that can load the module counts. */
export function keepImportContext(load: () => AsyncHooks | undefined): void {
  importScope ??= unlessItThrows(() => {
    const { AsyncResource } = load()!;
    const resource = new AsyncResource("bcrypt-shoal");
    resource.emitDestroy(); // It waits for nothing, so no test runner should report it as a leak.
    return resource;
  });
}

if (hasNodeApi()) keepImportContext(() => builtinModule("async_hooks"));

/** Runs `task` once the caller's code has finished, outside the caller's async context. */
export async function detached(task: () => void): Promise<void> {
  // Unlike `then`, an `await` also leaves the context of continuation-local-storage.
  await undefined;
  if (importScope) importScope.runInAsyncScope(task);
  else task();
}
