import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { fromRoot } from "../support/paths.js";
import { scratchFolder, succeed } from "../support/process.js";
import { copyOfCheckout } from "./support/checkout.js";

describe("the benchmark", () => {
  it("needs no other program, and names the runtimes that it skips", async () => {
    const cwd = await copyOfCheckout();
    symlinkSync(fromRoot("node_modules"), join(cwd, "node_modules"));
    for (const path of ["build", "dist"])
      cpSync(fromRoot(path), join(cwd, path), { recursive: true });

    const options = { cwd, env: { PATH: scratchFolder() } };
    const { stdout } = await succeed(
      process.execPath,
      ["bench/main.js", "service", "runtimes"],
      options,
    );
    expect(stdout).to.match(/logins a second +\| [\d.]+ \/ [\d.]+/);
    expect(stdout).to.match(/jitless.* \| [\d.]+ \/ [\d.]+/);
    expect(stdout, "an empty cell").not.to.match(/\| +\|/);
    expect(stdout.match(/^\w+(?= was skipped)/gm)).to.eql(["Chromium", "Bun", "Deno", "Hermes"]);
  });
});
