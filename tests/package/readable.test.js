// What someone finds who audits the installed packages.
import { join } from "node:path";
import { expect } from "chai";
import loadWabt from "wabt";
import { expectLinksToLead, readPage } from "../support/docs.js";
import { addonFolder, inApplication, packageFolder, readFiles } from "../support/packed.js";

const MINIFIED = ["dist/bcrypt.js", "dist/bcrypt.min.js", "umd/index.min.js"];
const CORE = ["dist/lib/core.js", "dist/lib/core.mjs"];
const THREAD = ["dist/lib/thread.js", "dist/lib/thread.mjs"];

const PACKAGES = {
  "the main package": {
    folderOf: packageFolder,
    minified: MINIFIED,
    readableCopies: [...CORE, "index.js", "umd/index.js"],
  },
  "the second tarball": {
    folderOf: addonFolder,
    minified: [],
    readableCopies: CORE,
  },
};

for (const [name, { folderOf, minified, readableCopies }] of Object.entries(PACKAGES)) {
  describe(`${name}, to a reader,`, () => {
    let folder, files;
    before(async () => {
      folder = await folderOf();
      files = readFiles(folder);
    });

    function scriptsWhere(test) {
      const scripts = Object.keys(files).filter((path) => /\.[cm]?js$/.test(path));
      return scripts.filter((path) => test(files[path], path));
    }

    it("has only library files that the manual explains", () => {
      const explained = readPage("docs/architecture.md");
      const library = Object.keys(files).filter((path) => path.startsWith("dist/lib/"));
      expect(library).to.include.members(CORE);
      for (const path of library) {
        expect(explained, path).to.include(`\`${/[^/]+(?=\.m?js$)/.exec(path)}\``);
      }
    });

    it("has no minified file but those that say so", () => {
      const isDense = (text) => text.length / text.split("\n").length > 200;
      expect(scriptsWhere(isDense)).to.eql(minified);
    });

    it("has the algorithm once in each form, with its comments, and the words of π outside the thread's", () => {
      const holding = (mark) => scriptsWhere((text) => text.includes(mark));
      const copies = [...readableCopies, ...THREAD];
      expect(holding("OrpheanBeholder")).to.have.members([...copies, ...minified]);
      const MARKS = [
        "A Future-Adaptable Password Scheme",
        "The paper's ExpandKey",
        "// ----- src/bcrypt/blowfish.ts",
      ];
      for (const mark of MARKS) expect(holding(mark), mark).to.have.members(copies);
      expect(holding("0x243f6a88, 0x85a308d3,")).to.eql(readableCopies);
    });

    it("has WebAssembly in hex, whose text a standard tool gives", async () => {
      const wabt = await loadWabt();
      expect(scriptsWhere((text) => text.includes("0061736d"))).to.have.members([
        ...readableCopies,
        ...minified,
      ]);
      for (const path of readableCopies) {
        expect(files[path], path).to.include("wasm2wat");
        for (const lines of files[path].match(/^([\da-f]+\n)+/gm)) {
          const bytes = Uint8Array.from(Buffer.from(lines.replaceAll("\n", ""), "hex"));
          expect(wabt.readWasm(bytes, {}).toText({}), path).to.include('(export "run"');
        }
      }
    });

    it("touches the machine only in the Node host and the command", () => {
      const touches = (text) => /\/proc\/|\/sys\/|worker_threads|["']node:/.test(text);
      const library = scriptsWhere((text, path) => touches(text) && !/^examples|cli/.test(path));
      expect(library).to.eql(["dist/lib/node-host.js", "dist/lib/node-host.mjs"]);
    });

    it("carries every page and example that its docs link to", () => {
      expect(expectLinksToLead(join(folder, "README.md"))).to.be.above(0);
      const pages = Object.keys(files).filter((path) => path.endsWith(".md"));
      for (const page of pages) expectLinksToLead(join(folder, page));
    });
  });
}

describe("the security page", () => {
  const page = readPage("docs/security.md");

  it("names each system file, variable and module that the code names", async () => {
    const files = readFiles(join(await packageFolder(), "dist/lib"));
    const code = Object.values(files).join("\n");
    const PATTERNS = [
      /(?<=")\/(proc|sys)\/[\w/]+/g,
      /(?<=\$\{folder\}\/)[\w.]+/g,
      /(?<=")BCRYPT_\w+|(?<=process\.env\.)\w+/g,
      /(?<=nodeModule\(")\w+/g,
    ];
    for (const pattern of PATTERNS) {
      for (const name of code.match(pattern)) expect(page).to.include(`\`${name}\``);
    }
  });

  it("names the one global that loading and hashing set", async () => {
    const added = await inApplication(async (require, _, warmUp) => {
      const before = Reflect.ownKeys(globalThis);
      for (const name of [
        "bcrypt-shoal",
        "bcrypt-shoal/node-bcrypt",
        "bcrypt-shoal/umd/index.js",
      ]) {
        await warmUp(require(name));
      }
      await (await import("bcrypt-shoal/passwords")).createPolicy({ cost: 4 }).hash("a");
      const keys = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
      return keys.map((key) => String(key).replace(/\/.*\)/, "/<build>)"));
    });
    expect(added).to.eql(["Symbol(bcrypt-shoal/<build>)"]);
    expect(page).to.include('`Symbol.for("bcrypt-shoal/<build>")`');
  });
});
