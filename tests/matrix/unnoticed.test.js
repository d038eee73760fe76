// Real hosts that must notice nothing but the speed.
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { succeed, warmUp } from "../support/process.js";
import { APP, appWith } from "./support/app.js";
import { OFFLINE, condaTool, tool } from "./support/tools.js";

describe("Deno, while connections hold nearly every file descriptor", () => {
  const FLOODED = `import bcrypt from "bcrypt-shoal";
    const held = [];
    try {
      for (;;) held.push(Deno.listen({ hostname: "127.0.0.1", port: 0 }));
    } catch {
      for (const listener of held.splice(0, Number(Deno.args[0]))) listener.close();
    }
    const answers = [];
    for (const password of "aba") answers.push(await bcrypt.compare(password, "${HASH_OF_A}"));
    for (const listener of held) listener.close();
    bcrypt.configure({ threads: 1 });
    console.log(JSON.stringify({ answers, ...(await (${warmUp})(bcrypt)) }));`;

  async function flooded(deno, permissions, free) {
    await appWith({ "flooded.js": FLOODED });
    const args = ["--nofile=256", deno, "run", "--no-prompt", ...permissions, "flooded.js", free];
    const { stdout } = await succeed("prlimit", args, { cwd: APP, env: OFFLINE });
    const result = JSON.parse(stdout);
    expect(result.answers).to.eql([true, false, true]);
    return result;
  }

  for (const [version, deno] of [
    [2.3, condaTool("deno2.3", "deno")],
    [2.9, tool("deno")],
  ]) {
    for (const permissions of [
      ["--allow-all"],
      ["--allow-net", "--allow-read=/dev/null"],
      ["--allow-net=127.0.0.1", "--allow-read=."],
    ]) {
      it(`${version} answers, and has a thread later, with ${permissions.join(" ")}`, async () => {
        for (const free of ["1", "5", "17"]) {
          expect(await flooded(deno, permissions, free)).to.include({ threads: 1 });
        }
      });
    }

    it(`${version} answers with --allow-net alone, and says what threads need`, async () => {
      const { threads, threadFallback } = await flooded(deno, ["--allow-net"], "5");
      expect(threads).to.equal(0);
      expect(threadFallback).to.include("--allow-read=/dev/null");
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
