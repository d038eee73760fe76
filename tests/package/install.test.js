import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parse } from "acorn";
import { expect } from "chai";
import { EXPORTS } from "../../scripts/exports.ts";
import { ENTRY_FOLDERS } from "../../scripts/folders.js";
import { VERSION } from "../../src/support/generated.ts";
import {
  application,
  inApplication,
  installed,
  packageFolder,
  readFiles,
  tarball,
} from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { expectThreeForms } from "../support/three-forms.js";

describe("the packed package", () => {
  let [folder, files, manifest] = [];
  const read = (path) => files[path];
  const paths = () => Object.keys(files);

  before(async () => {
    folder = await packageFolder();
    files = readFiles(folder);
    manifest = JSON.parse(read("package.json"));
  });

  it("works under its own name", async () => expectThreeForms(await installed(), "bcrypt-shoal"));

  it("works as bcryptjs", async () => {
    const dependencies = { bcryptjs: `file:${await tarball()}` };
    await expectThreeForms(await application({ dependencies }), "bcryptjs");
  });

  it("exports the same names from each entry, in both hosts and both formats", async () => {
    async function body(require, paths) {
      const imported = paths.map((path) => import(require("url").pathToFileURL(`${path}.mjs`)));
      const apis = [
        ...paths.map((path) => require(`${path}.js`)),
        ...(await Promise.all(imported)),
      ];
      return apis.map((api) =>
        Object.keys(api)
          .filter((key) => key !== "default")
          .sort(),
      );
    }
    const entries = paths().flatMap((path) => /(?<=^dist\/portable\/).+(?=\.mjs)/.exec(path) ?? []);
    expect(entries).to.have.length(6);
    for (const name of entries) {
      const data = Object.values(ENTRY_FOLDERS).map((host) => join(folder, host, name));
      const [first, ...others] = await inApplication(body, { data });
      expect(others, name).to.eql([first, first, first]);
    }
  });

  it("lets compiled imports replace the members of every entry", async () => {
    async function body(require, names) {
      const isItsOwnNamespace = (api) => api.__esModule === true && api.default === api;
      const isHidden = (api) => !/default|__esModule/.test(Object.keys(api));
      return names.filter((name) => isItsOwnNamespace(require(name)) && isHidden(require(name)));
    }
    const subpaths = ["", "/node-bcrypt", "/node-bcrypt/promises", "/passwords", "/legacy", "/raw"];
    const data = subpaths.map((subpath) => `bcrypt-shoal${subpath}`);
    for (const flags of [[], ["--conditions=workerd"]]) {
      expect(await inApplication(body, { data, flags })).to.eql(data);
    }
  });

  it("has no dependency and no install script, and knows its version", () => {
    expect(Object.keys(manifest).filter((key) => /dependencies/i.test(key))).to.eql([
      "devDependencies",
    ]);
    expect(Object.keys(manifest.scripts).join()).not.to.match(/install|prepare|prepublish/);
    expect(manifest.version).to.equal(VERSION);
  });

  it("has the major version of the bcryptjs that it replaces", () => {
    const theirs = JSON.parse(readFileSync(fromRoot("node_modules/bcryptjs/package.json"), "utf8"));
    expect(parseInt(manifest.version)).to.equal(parseInt(theirs.version));
  });

  it("has the exports map that scripts/exports.ts writes, in that order", () => {
    expect(JSON.stringify(manifest.exports)).to.equal(JSON.stringify(EXPORTS));
  });

  it("unpacks to under 2 MB", () => {
    const sizes = paths().map((path) => statSync(join(folder, path)).size);
    expect(sizes.reduce((sum, size) => sum + size)).to.be.within(100_000, 2_000_000);
  });

  it("needs no syntax newer than ES2018", () => {
    const scripts = paths().filter((path) => /^(?!examples).*\.[cm]?js$/.test(path));
    expect(scripts).to.include.members(["index.js", "umd/index.js"]);
    for (const path of scripts) {
      const sourceType = path === "index.js" || path.endsWith(".mjs") ? "module" : "script";
      expect(() => parse(read(path), { ecmaVersion: 2018, sourceType }), path).not.to.throw();
    }
  });

  it("loads one API without the other, and without the policy", async () => {
    const MARKS = [
      "Illegal arguments",
      "minor must be either",
      "ERR_STORED_UNKNOWN",
      "class Wiper",
    ];
    async function body(require, [name, marks]) {
      require(name);
      const texts = Object.keys(require.cache).map((path) =>
        require("fs").readFileSync(path, "utf8"),
      );
      return marks.filter((mark) => texts.join().includes(mark));
    }
    const marksIn = (name) => inApplication(body, { data: [name, MARKS] });
    expect(await marksIn("bcrypt-shoal")).to.eql([MARKS[0]]);
    expect(await marksIn("bcrypt-shoal/node-bcrypt")).to.eql([MARKS[1]]);
    expect(await marksIn("bcrypt-shoal/passwords")).to.eql(MARKS.slice(2));
    expect(await marksIn("bcrypt-shoal/raw")).to.eql([]);
  });

  it("holds the CSV parser once, with its version and licence, and only the command's flags load it", async () => {
    const holders = paths().filter((path) => read(path).includes("CSV_INVALID_CLOSING_QUOTE"));
    expect(holders).to.eql(["dist/lib/csv-parse.js"]);
    const licence = readFileSync(fromRoot("node_modules/csv-parse/LICENSE"), "utf8");
    const { version } = JSON.parse(readFileSync(fromRoot("node_modules/csv-parse/package.json")));
    expect(read(holders[0])).to.include(licence).and.to.include(`csv-parse ${version}`);

    async function body(require, [path, args]) {
      process.stdout.write = () => true;
      await require(path).main(args);
      const texts = Object.keys(require.cache).map((file) =>
        require("fs").readFileSync(file, "utf8"),
      );
      return ["CSV_INVALID_CLOSING_QUOTE", "ERR_STORED_TOO_LARGE"].map((mark) =>
        texts.join().includes(mark),
      );
    }
    const loadedBy = (...args) =>
      inApplication(body, { data: [join(folder, ENTRY_FOLDERS.node, "cli.js"), args] });
    expect(await loadedBy("secret", "4")).to.eql([false, false]);
    expect(await loadedBy("--version")).to.eql([true, true]);
  });

  it("points CDNs at a script of under 24 kB, with no thread code", () => {
    expect(manifest).to.include({ unpkg: "./umd/index.min.js", jsdelivr: "./umd/index.min.js" });
    const script = read("umd/index.min.js");
    expect(gzipSync(script).length).to.be.below(24_000);
    expect(script).not.to.match(/worker|BCRYPT_THREADS|\beval\b/i);
  });
});
