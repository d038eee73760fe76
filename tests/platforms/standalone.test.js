// Deployments that take one file, and leave node_modules behind.
import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { HASH_OF_A } from "../support/known.js";
import { application, once, tarball, writeFiles } from "../support/packed.js";
import { scratchFolder, succeed, warmUp } from "../support/process.js";
import { freePort, startProgram } from "../matrix/support/server.js";
import { OFFLINE, nodeOf, tool } from "../matrix/support/tools.js";
import { fromWork } from "./support/work.js";

const HANDLER = `import bcrypt from "bcryptjs";
  export async function handler({ password }) {
    const { threadKernels } = await (${warmUp})(bcrypt);
    return { matches: await bcrypt.compare(password, "${HASH_OF_A}"), kernel: threadKernels[0] };
  }`;

const swapped = once(async () => {
  const cwd = await application({ dependencies: { bcryptjs: `file:${await tarball()}` } });
  writeFiles(cwd, {
    "handler.mjs": HANDLER,
    "main.mjs": `import { handler } from "./handler.mjs";
      console.log(JSON.stringify(await handler({ password: "a" })));`,
  });
  return cwd;
});

describe("an esbuild bundle, in AWS's Lambda emulator and runtime client,", () => {
  for (const [format, file] of Object.entries({ cjs: "index.js", esm: "index.mjs" })) {
    it(`logs in on threads, as ${format}`, async () => {
      const [source, cwd] = [await swapped(), scratchFolder()];
      const options = { bundle: true, minify: true, platform: "node", format };
      const entryPoints = [join(source, "handler.mjs")];
      await esbuild.build({ entryPoints, outfile: join(cwd, file), ...options });

      const address = `127.0.0.1:${await freePort()}`;
      const args = [
        `--runtime-interface-emulator-address=${address}`,
        `--runtime-api-address=127.0.0.1:${await freePort()}`,
        nodeOf(24),
        fromWork("lambda-client/node_modules/aws-lambda-ric/index.mjs"),
        "index.handler",
      ];
      const env = { LAMBDA_TASK_ROOT: cwd };
      const emulator = fromWork("lambda/bin/aws-lambda-rie");
      const { stop, output } = await startProgram(emulator, args, { cwd, env, ready: /exec/ });
      try {
        for (const [password, matches] of Object.entries({ a: true, b: false })) {
          const url = `http://${address}/2015-03-31/functions/function/invocations`;
          // The emulator prints nothing when it starts to listen.
          const retry = [
            "--retry",
            "10",
            "--retry-connrefused",
            "--max-time",
            "60",
            "--noproxy",
            "*",
          ];
          const { stdout } = await succeed("curl", [
            ...retry,
            "--json",
            JSON.stringify({ password }),
            url,
          ]);
          expect(stdout, output()).to.equal(JSON.stringify({ matches, kernel: "wasm" }));
        }
      } finally {
        await stop();
      }
    });
  }
});

describe("an executable from bun build --compile", () => {
  it("logs in on threads", async () => {
    const [source, cwd] = [await swapped(), scratchFolder()];
    const args = ["build", "--compile", "main.mjs", "--outfile", join(cwd, "app")];
    await succeed(tool("bun"), args, { cwd: source, env: OFFLINE });
    const { stdout } = await succeed(join(cwd, "app"), [], { cwd, env: OFFLINE });
    expect(JSON.parse(stdout)).to.eql({ matches: true, kernel: "wasm" });
  });
});
