import { join } from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { HASH_OF_A, SALT } from "../support/known.js";
import { run, runOnFile, succeed } from "../support/process.js";
import { ADDON_SUITE, APP, BY_IMPORT, BY_REQUIRE, SUITE, appWith } from "./support/app.js";
import { OFFLINE, condaTool, nodeOf, tool } from "./support/tools.js";

/** This is the least that Deno needs to start a thread. */
const FOR_THREADS = "--allow-read=/dev/null";

const RUNTIMES = {
  ...Object.fromEntries(
    [18, 20, 22, 24, 26].map((version) => [`Node ${version}`, [nodeOf(version)]]),
  ),
  Bun: [tool("bun")],
  Deno: [tool("deno"), "run", "--no-prompt", FOR_THREADS],
  "Deno 2.3": [condaTool("deno2.3", "deno"), "run", "--no-prompt", FOR_THREADS],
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

    it("passes every suite on WebAssembly and threads", async () => {
      expect(await resultOf("import.js", BY_IMPORT)).to.eql({
        kernel: "wasm",
        threaded: true,
        md5: true,
      });
    });

    it("passes through require", async () => {
      // Deno needs this to run any CommonJS application.
      const permissions = name.startsWith("Deno") ? ["--allow-read=."] : [];
      expect(await resultOf("require.cjs", BY_REQUIRE, ...permissions)).to.eql({
        kernel: "wasm",
        threaded: true,
      });
    });

    it("stays for the last hash, and does not wait for idle threads", async () => {
      const source = `import bcrypt from "bcrypt-shoal";
        import process from "node:process";
        let hash;
        bcrypt.hashSync("a", 4); // A process's first hash starts no thread.
        bcrypt.hash("a", 12, (error, result) => (hash = result));
        process.on("exit", () => console.log(JSON.stringify([hash?.length, bcrypt.status().threads])));`;
      expect(await resultOf("exit.js", source)).to.eql([60, 1]);
    });

    it("holds no request in a timer or a thread", async () => {
      const source = `import { AsyncLocalStorage } from "node:async_hooks";
        import bcrypt from "bcrypt-shoal";
        const [storage, requests, stop] = [new AsyncLocalStorage(), [], new AbortController()];
        function request(length) {
          const store = {};
          requests.push(new WeakRef(store));
          const logins = () => Array.from({ length }, () => bcrypt.compare("a", "${HASH_OF_A}"));
          return storage.run(store, async () => void (await Promise.all(logins())));
        }
        await bcrypt.hash("a", 4); // Node 18 keeps the context in which it first loads a module.
        const calls = [request(1)];
        // This job keeps the engine busy after all the requests have ended.
        const long = bcrypt.hash("a", 25, { signal: stop.signal }).catch(() => {});
        await calls.pop();
        while (bcrypt.status().threadKernels.length === 0) await request(4);
        await new Promise((resolve) => setTimeout(resolve, 10));
        if (globalThis.Bun) Bun.gc(true);
        else gc();
        console.log(requests.filter((each) => each.deref()).length);
        stop.abort();`;
      const flag = name.startsWith("Deno") ? "--v8-flags=--expose-gc" : "--expose-gc";
      expect(await resultOf("held.js", source, flag)).to.equal(0);
    });

    it("feeds the diagnostics channel, reads its limits, and warns", async () => {
      await appWith({
        "operate.js": `import bcrypt from "bcrypt-shoal";
          import { channel } from "node:diagnostics_channel";
          import process from "node:process";
          const [jobs, outcomes] = [channel("bcrypt-shoal:job"), []];
          jobs.subscribe(({ outcome }) => outcomes.push(outcome));
          process.env.BCRYPT_MAX_COST = "4";
          for (const cost of [4, 5000]) await bcrypt.hash("a", cost).catch(() => {});
          console.log(jobs.name, outcomes.join());`,
      });
      const permissions = name.startsWith("Deno") ? ["--allow-env=BCRYPT_MAX_COST"] : [];
      const args = [...flags, ...permissions, "operate.js"];
      const { stdout, stderr } = await succeed(program, args, { cwd: APP, env: OFFLINE });
      expect(stdout).to.equal("bcrypt-shoal:job completed,refused\n");
      expect(stderr).to.include("more than 31 rounds");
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

    it("runs the command on CSV from a pipe and from a file, with no word on standard error", async () => {
      const input = `a,b\n${'"1\n2",x\n'.repeat(200)}3,y`;
      await appWith({ "users.csv": input });
      const permissions = name.startsWith("Deno") ? ["--allow-all"] : [];
      const others = flags.filter((flag) => flag !== FOR_THREADS);
      const script = ["node_modules/bcrypt-shoal/bin/bcrypt", "--lines", "4", "--csv", "b"];
      const args = [...others, ...permissions, ...script];
      const options = { cwd: APP, env: OFFLINE };
      const fromPipe = await run(program, args, { ...options, input });
      const fromFile = await runOnFile(program, args, join(APP, "users.csv"), options);
      for (const { code, stdout, stderr } of [fromPipe, fromFile]) {
        expect(code, stderr).to.equal(0);
        expect(stdout).to.match(/^a,b\n("1\n2",\$2b.{57}\n){200}3,\$2b.{57}$/);
        expect(stderr).to.equal("");
      }
    });
  });
}

describe("Deno with no permissions", () => {
  it("passes every suite on the calling thread", async () => {
    await appWith({ "import.js": BY_IMPORT });
    const args = ["run", "--no-prompt", "import.js"];
    const { stdout, stderr } = await succeed(tool("deno"), args, { cwd: APP, env: OFFLINE });
    expect([JSON.parse(stdout), stderr]).to.eql([
      { kernel: "wasm", threaded: false, md5: true },
      "",
    ]);
  });
});

describe("older runtimes", () => {
  for (const [version, threaded] of [
    [10, false],
    [12, true],
    [16, true],
  ]) {
    it(`Node ${version} passes through require`, async () => {
      await appWith({
        "old.cjs": `const { conform } = require("./out/conformance.cjs");
          conform(require("bcrypt-shoal")).then((report) => console.log(JSON.stringify(report)));`,
      });
      const outfile = join(APP, "out/conformance.cjs");
      await esbuild.build({ entryPoints: [join(APP, SUITE)], outfile, format: "cjs" });
      const { stdout, stderr } = await succeed(nodeOf(version), ["old.cjs"], { cwd: APP });
      expect([JSON.parse(stdout), stderr]).to.eql([{ kernel: "wasm", threaded }, ""]);
    });

    it(`Node ${version} passes with the addon's API`, async () => {
      await appWith({
        "old-addon.cjs": `const { conformAddon } = require("./out/addon.cjs");
          conformAddon(require("bcrypt-shoal/node-bcrypt")).then(console.log);`,
      });
      const outfile = join(APP, "out/addon.cjs");
      const entryPoints = [join(APP, ADDON_SUITE)];
      await esbuild.build({ entryPoints, outfile, format: "cjs", bundle: true });
      const { stdout, stderr } = await succeed(nodeOf(version), ["old-addon.cjs"], { cwd: APP });
      expect([stdout, stderr]).to.eql(["wasm\n", ""]);
    });

    it(`Node ${version} runs the command as bcryptjs has it`, async () => {
      await appWith();
      const args = ["node_modules/bcrypt-shoal/bin/bcrypt", "a", SALT];
      expect((await succeed(nodeOf(version), args, { cwd: APP })).stdout).to.equal(
        `${HASH_OF_A}\n`,
      );
    });
  }

  it("the command's flags say which Node they need", async () => {
    await appWith();
    for (const version of [10, 12]) {
      const args = ["node_modules/bcrypt-shoal/bin/bcrypt", "--verify", HASH_OF_A];
      const { code, stderr } = await run(nodeOf(version), args, { cwd: APP, input: "a" });
      expect([code, stderr]).to.eql([2, "bcrypt: The flags need Node 18.7 or later\n"]);
    }
  });

  it("Node 18 finds randomness for the minified script in an ES module", async () => {
    await appWith({
      "minified.js": `import bcrypt from "bcrypt-shoal/dist/bcrypt.min.js";
        console.log(bcrypt.genSaltSync().length);`,
    });
    expect((await succeed(nodeOf(18), ["minified.js"], { cwd: APP })).stdout).to.equal("29\n");
  });

  for (const [name, deno] of Object.entries({
    1.46: condaTool("deno1", "deno"),
    2: tool("deno"),
  })) {
    it(`Deno ${name} reads BCRYPT_MAX_COST where it cannot be asked for permissions`, async () => {
      await appWith({
        "deploy.js": `Deno.permissions.querySync = undefined;
          const { hash } = await import("./node_modules/bcrypt-shoal/index.js");
          console.log(await hash("a", 5).catch(({ code }) => code));`,
      });
      const options = { cwd: APP, env: { ...OFFLINE, BCRYPT_MAX_COST: "4" } };
      const args = ["run", "--no-prompt", "--allow-env", "--allow-read", "deploy.js"];
      expect((await succeed(deno, args, options)).stdout).to.equal("ERR_BCRYPT_MAX_COST\n");
    });
  }

  it("Deno 1.46 passes every suite", async () => {
    await appWith({ "deno1.js": BY_IMPORT });
    const args = ["run", "--no-prompt", "--unstable-byonm", FOR_THREADS, "deno1.js"];
    const { stdout, stderr } = await succeed(condaTool("deno1", "deno"), args, {
      cwd: APP,
      env: OFFLINE,
    });
    expect([JSON.parse(stdout), stderr]).to.eql([
      { kernel: "wasm", threaded: true, md5: true },
      "",
    ]);
  });
});

describe("the command on Deno", () => {
  it("hashes with no permission at all", async () => {
    await appWith();
    const args = ["run", "--no-prompt", "node_modules/bcrypt-shoal/bin/bcrypt", "a", SALT];
    const { stdout } = await succeed(tool("deno"), args, { cwd: APP, env: OFFLINE });
    expect(stdout).to.equal(`${HASH_OF_A}\n`);
  });
});
