// A timer or a thread keeps the async context in which it was made, such as a request's
// AsyncLocalStorage store. Those that serve all callers are made from here, in the import's context.

const tasks: (() => void)[] = [];
let wake: () => void;

/** The code after an `await` has the context of the code before it, whoever ended the wait. */
async function runTasks(): Promise<void> {
  await new Promise<void>((resolve) => {
    wake = resolve;
  });
  void runTasks();
  for (const task of tasks.splice(0)) task();
}

void runTasks();

/** Runs `task` once the caller's code has finished, outside the caller's async context. */
export function detached(task: () => void): void {
  tasks.push(task);
  wake();
}
