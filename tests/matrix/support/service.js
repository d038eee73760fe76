import { copyFileSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "../../support/paths.js";
import { scratchFolder } from "../../support/process.js";
import { startProgram } from "./server.js";

const example = fromRoot("examples/express");

/** Starts examples/express, unchanged, with the package in the folder `library` as its bcryptjs. */
export async function startService(library, settings = {}) {
  const { database = join(scratchFolder(), "users.db"), env } = settings;
  const cwd = scratchFolder();
  for (const file of ["package.json", "server.js", "users.js"]) {
    copyFileSync(join(example, file), join(cwd, file));
  }
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(library, join(cwd, "node_modules/bcryptjs"));
  for (const name of ["express", "node-sqlite3-wasm"]) {
    symlinkSync(fromRoot("node_modules", name), join(cwd, "node_modules", name));
  }

  const options = { cwd, env: { PORT: "0", DATABASE: database, ...env }, ready: /http:\S+(?=\n)/ };
  const { match, stop, output } = await startProgram(process.execPath, ["server.js"], options);
  const post = (path, body, signal) =>
    fetch(match[0] + path, {
      signal,
      method: "POST",
      headers: { "content-type": "application/json" },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
  return { url: match[0], post, stop, output };
}
