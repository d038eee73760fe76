// What the engine promises of fairness, signals and builds, on the packed package.
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { BUILD_ID } from "../../src/support/generated.ts";
import { inApplication, installed } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";

describe("the packed engine", () => {
  for (const threads of [0, 2]) {
    it(`keeps up with cost 8 as 40% of the work beside 24 tireless clients, with ${threads} threads`, async () => {
      const body = async (require, threads, warmUp) => {
        const bcrypt = require("bcrypt-shoal");
        bcrypt.configure({ threads });
        await warmUp(bcrypt);
        let [sent, backlog, most, cheapWork] = [0, 0, 0, 0];
        async function client(cost) {
          while (sent < 160) {
            await bcrypt.hash("a", cost);
            cheapWork += 2 ** cost;
            if (cheapWork < 1.5 * 256 * (sent + 1)) continue;
            sent++;
            most = Math.max(most, ++backlog);
            bcrypt.hash("a", 8).then(() => backlog--);
          }
        }
        await Promise.all(Array.from({ length: 24 }, (_, at) => client(4 + (at % 2))));
        return most;
      };
      expect(await inApplication(body, { data: threads })).to.be.within(1, 30);
    });
  }

  it("leaves no listener on a signal once its jobs are done", async () => {
    const counts = await inApplication(async (require) => {
      const { getEventListeners } = require("node:events");
      const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 4 });
      const stop = new AbortController();
      const signal = AbortSignal.any([stop.signal]);
      const counts = [];
      const count = () => counts.push(getEventListeners(signal, "abort").length);
      const begun = (start) => new Promise((onProgress) => start({ signal, onProgress }));

      await Promise.all(Array.from({ length: 20 }, () => policy.hash("a", { signal })));
      count();
      await policy.verify("a", null, { signal });
      count();
      const slow = require("bcrypt-shoal/passwords").createPolicy({ cost: 25 });
      const jobs = [];
      for (let i = 0; i < 12; i++) await begun((options) => jobs.push(slow.hash("a", options)));
      count();
      stop.abort();
      await Promise.allSettled(jobs);
      count();
      return counts;
    });
    expect(counts).to.eql([0, 0, 1, 0]);
  });

  it("is shared with a copy of its own build, and never with another build of the same version", async () => {
    const [copy, other] = [scratchFolder(), scratchFolder()];
    const packed = join(await installed(), "node_modules/bcrypt-shoal");
    for (const folder of [copy, other]) cpSync(packed, folder, { recursive: true });
    for (const name of readdirSync(join(other, "dist/lib"))) {
      const path = join(other, "dist/lib", name);
      writeFileSync(path, readFileSync(path, "utf8").replaceAll(BUILD_ID, `${BUILD_ID}0`));
    }
    const body = async (require, folders) => {
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ kernel: "js" });
      bcrypt.hash("a", 4);
      return folders
        .map((folder) => require(folder).status())
        .map(({ kernel, queued }) => [kernel, queued]);
    };
    expect(await inApplication(body, { data: [copy, other] })).to.eql([
      ["js", 1],
      ["wasm", 0],
    ]);
  });

  it("gains threads when a portable entry has already hashed with the same files", async () => {
    const seen = await inApplication(async (require, _, warmUp) => {
      const portable = require("./node_modules/bcrypt-shoal/dist/portable/node-bcrypt.js");
      const before = await warmUp(portable);
      const bcrypt = require("bcrypt-shoal");
      bcrypt.configure({ threads: 1 });
      return [before.threads, (await warmUp(bcrypt)).threads];
    });
    expect(seen).to.eql([0, 1]);
  });

  it("keeps its threads when the portable script was loaded first, and shares its settings", async () => {
    const seen = await inApplication(async (require, _, warmUp) => {
      const script = require("bcrypt-shoal/umd/index.js");
      script.configure({ maxCost: 6, truncation: "reject", threads: 1 });
      const bcrypt = require("bcrypt-shoal");
      const refused = [bcrypt.hash("a", 7), bcrypt.hash("a".repeat(73), 4)];
      const codes = await Promise.all(refused.map((call) => call.catch(({ code }) => code)));
      return [codes, (await warmUp(bcrypt)).threads, script.status().threads];
    });
    expect(seen).to.eql([["ERR_BCRYPT_MAX_COST", "ERR_BCRYPT_TRUNCATION"], 1, 0]);
  });
});
