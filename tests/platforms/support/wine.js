import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../support/packed.js";
import { run, scratchFolder } from "../../support/process.js";
import { fromWork } from "./work.js";

export const windowsPath = (path) => `Z:${path.replaceAll("/", "\\")}`;

/** Runs one line in Wine's cmd.exe, with `folders` on the PATH. */
export async function inCmd(line, { cwd, folders, env }) {
  // Node under Wine cannot write to a pipe of Linux, so the output goes through files.
  const files = scratchFolder();
  const [batch, out, err] = ["line.bat", "out", "err"].map((name) => join(files, name));
  writeFiles(files, { "line.bat": `@echo off\r\n${line}\r\n` });
  const redirected = `${windowsPath(batch)} < nul > ${windowsPath(out)} 2> ${windowsPath(err)}`;
  const wine = {
    WINEPREFIX: fromWork("wine"),
    WINEPATH: folders.map(windowsPath).join(";"),
    WINEDEBUG: "-all",
  };
  const options = { cwd, env: { ...wine, ...env }, stdio: "ignore" };
  // A randomly placed heap sometimes takes an address that Wine needs, and it then fails to start.
  const args = ["--addr-no-randomize", "wine", "cmd", "/c", redirected];
  const { code } = await run("setarch", args, options);
  return { code, stdout: readFileSync(out, "utf8"), stderr: readFileSync(err, "utf8") };
}
