import { expect } from "chai";

/** The error that `attempt` throws or rejects with. */
export async function refusal(attempt) {
  let value;
  try {
    value = await (typeof attempt === "function" ? attempt() : attempt);
  } catch (error) {
    return error;
  }
  return expect.fail(`expected a refusal, and got ${String(value)}`);
}

export const codeOf = async (attempt) => (await refusal(attempt)).code;

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits for a condition, and fails if it has not held within the time. */
export async function until(condition, ms = 60_000) {
  const deadline = Date.now() + ms;
  while (!(await condition())) {
    if (Date.now() > deadline) expect.fail(`this never held: ${condition}`);
    await sleep(5);
  }
}

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Skips the running test, and says why in the report. */
export function skip(context, why) {
  context.test.title += ` (skipped: ${why})`;
  context.skip();
}

export function skipWithoutBash(context) {
  if (process.platform === "win32") skip(context, "it needs bash");
}

export function skipWithoutUlimit(context) {
  if (process.platform !== "linux") skip(context, "it needs ulimit as Linux has it");
}

/** Resolves to what `use` gives, and to the process warnings that came meanwhile. */
export async function withWarnings(use) {
  const warnings = [];
  const listeners = process.listeners("warning");
  process.removeAllListeners("warning").on("warning", (warning) => warnings.push(warning));
  try {
    return { result: await use(), warnings };
  } finally {
    process.removeAllListeners("warning");
    for (const listener of listeners) process.on("warning", listener);
  }
}
