import { expect } from "chai";
import { succeed } from "../support/process.js";
import { APP, BOTH_SUITES, SUITE, appWith } from "./support/app.js";
import { OFFLINE, nodeOf, tool } from "./support/tools.js";

const RUNTIMES = {
  ...Object.fromEntries([18, 20, 22, 24].map((version) => [`Node ${version}`, [nodeOf(version)]])),
  Bun: [tool("bun")],
  "Deno with no permissions": [tool("deno"), "run", "--no-prompt"],
};

for (const [name, [program, ...flags]] of Object.entries(RUNTIMES)) {
  describe(name, () => {
    async function resultOf(file, source, ...permissions) {
      await appWith({ [file]: source });
      const options = { cwd: APP, env: OFFLINE };
      const { stdout, stderr } = await succeed(program, [...flags, ...permissions, file], options);
      expect(stderr).to.equal("");
      return JSON.parse(stdout);
    }

    it("passes both suites on WebAssembly and threads", async () => {
      const source = `${BOTH_SUITES} console.log(JSON.stringify(await report()));`;
      expect(await resultOf("import.js", source)).to.eql({
        kernel: "wasm",
        threaded: true,
        md5: true,
      });
    });

    it("passes through require", async () => {
      const source = `import("./${SUITE}")
        .then(({ conform }) => conform(require("bcrypt-shoal")))
        .then((report) => console.log(JSON.stringify(report)));`;
      // Deno needs this to run any CommonJS application.
      const permissions = name.startsWith("Deno") ? ["--allow-read"] : [];
      expect(await resultOf("require.cjs", source, ...permissions)).to.eql({
        kernel: "wasm",
        threaded: true,
      });
    });

    it("stays for the last hash, and does not wait for idle threads", async () => {
      const source = `import bcrypt from "bcrypt-shoal";
        import process from "node:process";
        let hash;
        bcrypt.hash("a", 12, (error, result) => (hash = result));
        process.on("exit", () => console.log(JSON.stringify([hash?.length, bcrypt.status().threads])));`;
      expect(await resultOf("exit.js", source)).to.eql([60, 1]);
    });

    if (name.startsWith("Node")) {
      it("runs the command", async () => {
        const bin = "node_modules/bcrypt-shoal/bin/bcrypt";
        const { stdout } = await succeed(program, [bin, "--lines", "4"], {
          cwd: APP,
          input: "a\n",
        });
        await succeed(program, [bin, "--verify", stdout.trim()], { cwd: APP, input: "a" });
      });
    }
  });
}
