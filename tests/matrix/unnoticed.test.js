// Real hosts that must notice nothing but the speed.
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { succeed, warmUp } from "../support/process.js";
import { describeWorkerOutput } from "../support/worker-output.js";
import { APP, appWith } from "./support/app.js";
import { OFFLINE, condaTool, nodeOf, tool } from "./support/tools.js";

describeWorkerOutput("Node 18", [nodeOf(18)]);
describeWorkerOutput("Node 26", [nodeOf(26)]);
describeWorkerOutput("Bun", [tool("bun")], OFFLINE);
describeWorkerOutput("Deno", [tool("deno"), "run", "--allow-all"], OFFLINE);

describe("Deno, while the application holds nearly every file descriptor", () => {
  const BY_CONNECTIONS = `Deno.listen({ hostname: "127.0.0.1", port: 0 })`;
  const BY_FILES = `Deno.openSync("data/file")`;
  const LATER = `bcrypt.configure({ threads: 1 });
    await (${warmUp})(bcrypt);`;

  async function flooded(deno, permissions, { free, open, before = "", after = "" }) {
    await appWith({
      "data/file": "",
      "flooded.js": `import bcrypt from "bcrypt-shoal";
        ${before}
        const held = [];
        try {
          for (;;) held.push(${open});
        } catch (error) {
          if (held.length === 0) throw error;
          for (const each of held.splice(0, ${free})) each.close();
        }
        const answers = [];
        for (const password of "aba") answers.push(await bcrypt.compare(password, "${HASH_OF_A}"));
        for (const each of held) each.close();
        ${after}
        console.log(JSON.stringify({ answers, ...bcrypt.status() }));`,
    });
    const args = ["--nofile=256", deno, "run", "--no-prompt", ...permissions, "flooded.js"];
    const { stdout } = await succeed("prlimit", args, { cwd: APP, env: OFFLINE });
    const result = JSON.parse(stdout);
    expect(result.answers).to.eql([true, false, true]);
    return result;
  }

  for (const [version, deno] of [
    [2.3, condaTool("deno2.3", "deno")],
    [2.9, tool("deno")],
  ]) {
    for (const [open, ...permissions] of [
      [BY_CONNECTIONS, "--allow-all"],
      [BY_CONNECTIONS, "--allow-net", "--allow-read=/dev/null"],
      [BY_CONNECTIONS, "--allow-net=127.0.0.1", "--allow-read=."],
      [BY_FILES, "--allow-read=./data,/dev/null"],
    ]) {
      it(`${version} answers, and has a thread later, with ${permissions.join(" ")}`, async () => {
        for (const free of [1, 5, 17]) {
          const status = await flooded(deno, permissions, { free, open, after: LATER });
          expect(status).to.include({ threads: 1 });
        }
      });
    }

    for (const [open, permission] of [
      [BY_CONNECTIONS, "--allow-net"],
      [BY_CONNECTIONS, "--allow-net=127.0.0.1"],
      [BY_FILES, "--allow-read=./data"],
      [`Deno.openSync("data/file", { write: true })`, "--allow-write=./data"],
    ]) {
      it(`${version} answers with ${permission} alone, and says what threads need`, async () => {
        const status = await flooded(deno, [permission], { free: 5, open, after: LATER });
        expect(status).to.include({ threads: 0, maxThreads: 0 });
        expect(status.threadFallback).to.include("--allow-read=/dev/null");
      });
    }

    it(`${version} starts no thread once the permission has been revoked`, async () => {
      const before = `bcrypt.status();
        Deno.permissions.revokeSync({ name: "read" });`;
      const permissions = ["--allow-net", "--allow-read"];
      const status = await flooded(deno, permissions, { free: 5, open: BY_CONNECTIONS, before });
      expect(status).to.include({ threads: 0 });
      expect(status.threadFallback).to.include("--allow-read=/dev/null");
    });

    it(`${version} starts no thread where the check fails for another reason`, async () => {
      const before = `const fs = (await import("node:fs")).default;
        fs.openSync = () => {
          throw new Error("no such device");
        };`;
      const scene = { free: 5, open: BY_CONNECTIONS, before };
      const status = await flooded(deno, ["--allow-all"], scene);
      expect(status).to.include({ threads: 0 });
      expect(status.threadFallback).to.include("no such device");
    });
  }
});

describe("OpenTelemetry's fs instrumentation", () => {
  it("records no error while threads start", async () => {
    await appWith({
      "traced.cjs": `const sdk = require("@opentelemetry/sdk-trace-base");
        const { FsInstrumentation } = require("@opentelemetry/instrumentation-fs");
        const exporter = new sdk.InMemorySpanExporter();
        const spanProcessors = [new sdk.SimpleSpanProcessor(exporter)];
        const bcrypt = require("bcrypt-shoal");
        new FsInstrumentation().setTracerProvider(new sdk.BasicTracerProvider({ spanProcessors }));
        require("fs");
        (${warmUp})(bcrypt).then(() => {
          console.log(JSON.stringify(exporter.getFinishedSpans().map(({ status }) => status)));
        });`,
    });
    const { stdout } = await succeed(process.execPath, ["traced.cjs"], { cwd: APP });
    const statuses = JSON.parse(stdout);
    expect(statuses, "spans, which show that reads are traced").not.to.eql([]);
    expect(statuses.filter(({ code }) => code !== 0)).to.eql([]);
  });
});
