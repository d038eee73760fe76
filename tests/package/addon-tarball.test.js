import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { HASH_OF_A, SALT } from "../support/known.js";
import { addonTarball, application, installedAsAddon, tarball } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { inFreshProcess, succeed } from "../support/process.js";

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

describe("the tarball that stands in for the addon", () => {
  let cwd;
  before(async () => (cwd = await installedAsAddon()));

  it("has the addon's major version, and no dependency, script, command or binary", () => {
    const folder = join(cwd, "node_modules/bcrypt");
    const manifest = manifestIn(folder);
    const theirs = manifestIn(fromRoot("node_modules/bcrypt"));
    expect(parseInt(manifest.version)).to.equal(parseInt(theirs.version));
    expect(Object.keys(manifest).join()).not.to.match(/dependencies|scripts|\bbin\b/i);
    expect(readdirSync(folder, { recursive: true }).join()).not.to.match(
      /\.node\b|passwords\.m?js/,
    );
  });

  it("has the addon's paths, by name and as files", async () => {
    async function body(require, salt) {
      const bcrypt = require("bcrypt");
      const folder = require("node:path").dirname(require.resolve("bcrypt/package.json"));
      const pathsOf = (file) => [`bcrypt/${file}`, `bcrypt/${file}.js`, `${folder}/${file}`];
      class Own extends Promise {}
      require("bcrypt/promises").use(Own);
      const pending = bcrypt.hash("a", salt);
      return {
        mains: new Set(["bcrypt", folder, ...pathsOf("bcrypt")].map((path) => require(path))).size,
        promises: new Set(pathsOf("promises").map((path) => require(path))).size,
        isOwn: pending instanceof Own,
        hash: await pending,
      };
    }
    const expected = { mains: 1, promises: 1, isOwn: true, hash: HASH_OF_A };
    expect(await inFreshProcess(body, { cwd, data: SALT })).to.eql(expected);
  });

  for (const flags of [[], ["--conditions=workerd"]]) {
    it(`can be imported in every way, with the flags [${flags}]`, async () => {
      const source = `import bcrypt, { hash } from "bcrypt";
        import * as all from "bcrypt/bcrypt.js";
        import promises, { use } from "bcrypt/promises.js";
        use(class Own extends Promise {});
        bcrypt.genSalt = (rounds, done) => done(undefined, "${SALT}");
        const pending = hash("a", 10);
        console.log(await pending, pending.constructor.name, all.hash === hash, promises.use === use);`;
      const args = [...flags, "--input-type=module", "-e", source];
      const { stdout } = await succeed(process.execPath, args, { cwd });
      expect(stdout).to.equal(`${HASH_OF_A} Own true true\n`);
    });
  }

  it("is one object for import and require, whichever comes first, and new after a reset", async () => {
    async function body(require, importsFirst) {
      if (importsFirst) await import("bcrypt");
      const [required, imported] = [require("bcrypt"), await import("bcrypt")];
      return required === imported.default && required.hash === imported.hash;
    }
    for (const data of [true, false])
      expect(await inFreshProcess(body, { cwd, data })).to.equal(true);

    async function afterReset(require) {
      require("bcrypt").compareSync = () => "stubbed";
      for (const path of Object.keys(require.cache)) delete require.cache[path];
      return require("bcrypt").compareSync("a", "");
    }
    expect(await inFreshProcess(afterReset, { cwd })).to.equal(false);
  });

  it("has one pool and one set of settings with the first tarball", async () => {
    const dependencies = {
      bcrypt: `file:${await addonTarball()}`,
      bcryptjs: `file:${await tarball()}`,
    };
    async function body(require, _, warmUp) {
      const workers = [];
      process.on("worker", (worker) => workers.push(worker));
      const entries = [
        require("bcrypt"),
        await import("bcryptjs"),
        require("bcryptjs/node-bcrypt"),
      ];
      entries[0].configure({ threads: 2, maxCost: 5 });
      for (const entry of entries) await warmUp(entry);
      const refusals = entries.map((entry) => entry.hash("a", 6).catch(({ code }) => code));
      return {
        workers: workers.length,
        counts: new Set(entries.map((entry) => entry.status().completed)).size,
        refusals: await Promise.all(refusals),
      };
    }
    expect(await inFreshProcess(body, { cwd: await application({ dependencies }) })).to.eql({
      workers: 2,
      counts: 1,
      refusals: Array(3).fill("ERR_BCRYPT_MAX_COST"),
    });
  });
});
