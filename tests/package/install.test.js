import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { VERSION } from "../../src/version.ts";
import { application, installed, tarball } from "../support/packed.js";
import { expectThreeForms } from "../support/three-forms.js";

describe("the packed package", () => {
  let [folder, manifest] = [];
  const read = (path) => readFileSync(join(folder, path), "utf8");

  before(async () => {
    folder = join(await installed(), "node_modules/bcrypt-shoal");
    manifest = JSON.parse(read("package.json"));
  });

  it("works under its own name", async () => expectThreeForms(await installed(), "bcrypt-shoal"));

  it("works as bcryptjs", async () => {
    const dependencies = { bcryptjs: `file:${await tarball()}` };
    await expectThreeForms(await application({ dependencies }), "bcryptjs");
  });

  it("has no dependency and no install script, and knows its version", () => {
    expect(Object.keys(manifest).filter((key) => /dependencies/i.test(key))).to.eql([
      "devDependencies",
    ]);
    expect(manifest.scripts).not.to.have.any.keys("preinstall", "install", "postinstall");
    expect(manifest.version).to.equal(VERSION);
  });

  it("has a source map for each script, and the sources that it names", () => {
    const scripts = readdirSync(folder, { recursive: true }).filter((path) =>
      /\.[cm]?js$/.test(path),
    );
    expect(scripts).to.include.members(["index.js", join("umd", "index.js")]);
    for (const path of scripts) {
      for (const source of JSON.parse(read(`${path}.map`)).sources) {
        expect(existsSync(join(folder, dirname(path), source)), source).to.equal(true);
      }
    }
  });

  it("points CDNs at a script of under 16 kB, with no thread code", () => {
    expect(manifest).to.include({ unpkg: "./umd/index.min.js", jsdelivr: "./umd/index.min.js" });
    const script = read(manifest.unpkg);
    expect(gzipSync(script).length).to.be.below(16_000);
    expect(script).not.to.match(/worker|BCRYPT_THREADS|\beval\b/i);
  });
});
