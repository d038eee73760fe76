// Runs the docs' examples against the packed package.
import { mkdtempSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "chai";
import { bundleKb } from "../support/bundle.js";
import { inShell } from "../support/command.js";
import { blocksIn, expectLinksToLead, readPage, withAssertions } from "../support/docs.js";
import { applicationForDocs, writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { succeed } from "../support/process.js";
import { digest, plain } from "../support/rows.js";
import { skipWithoutBash, times } from "../support/outcome.js";

const PAGES = [
  ...readdirSync(fromRoot(".")),
  ...readdirSync(fromRoot("docs")).map((name) => `docs/${name}`),
].filter((path) => path.endsWith(".md"));

const env = {
  KNOWN_NAME: "user0",
  KNOWN_PASSWORD: "password0",
  DEVISE_PEPPER: "9f".repeat(16),
  PEPPER_1: "01".repeat(32),
  PEPPER_2: "02".repeat(32),
};
const everyRow = (
  check,
) => `for (const [at, { hash }] of db.all("SELECT hash FROM users").entries()) {
  assert.ok(await passwords.verify("password" + at, hash) && ${check});
}`;

/** For examples, by their heading: the rows of a table before, and a check afterwards. */
const SCENES = {
  "Register and log in": {
    row: plain,
    after: `await logIn("user1", "password1");
      const upgraded = db.get("SELECT hash FROM users WHERE name = 'user1'").hash;
      assert.match(upgraded, /^.2b.12[$]/);
      assert.ok(await (await import("bcrypt-shoal")).compare("password1", upgraded));
      const refused = ["", "🐴".repeat(14), "x".repeat(72), "x".repeat(5000), "\\0".repeat(15)];
      for (const bad of [undefined, null, 5, { _id: "x" }, ...refused]) {
        assert.equal(typeof (await register("eve", bad)), "string");
        assert.deepEqual([await logIn("ada", bad), await logIn("eve", bad)], [false, false]);
      }
      db.exec("PRAGMA query_only = ON");
      assert.ok(await logIn("user0", "password0"));
      db.exec("PRAGMA query_only = OFF");
      db.run("INSERT INTO users VALUES ('damaged', '$2b$10$cutshort')");
      assert.deepEqual([await logIn("damaged", "a"), await logIn(undefined, "a")], [false, false]);
      const slowLogin = logIn("user2", "password2");
      db.run("UPDATE users SET hash = 'reset' WHERE name = 'user2'");
      assert.ok(await slowLogin);
      assert.equal(db.get("SELECT hash FROM users WHERE name = 'user2'").hash, "reset");`,
  },
  "Long passwords and Unicode": {
    after: `for (const good of ["я".repeat(64), "🐴".repeat(1024), "é".repeat(15)]) {
        const hash = await passwords.hash(good);
        assert.ok(await passwords.verify(good.normalize("NFD"), hash));
        assert.ok(!(await passwords.verify([...good].slice(0, -1).join("") + "x", hash)));
      }`,
  },
  "Users who do not log in": {
    row: plain,
    after: everyRow('hash.startsWith("$strong1,04,bcrypt$2b$12$")'),
  },
  "MD5, SHA-1 and SHA-256": {
    row: (password) => digest("md5", password, "hex"),
    after: everyRow('hash.startsWith("$wrap1,md5$")'),
  },
  "Adding or rotating a pepper": { row: plain, after: everyRow('hash.startsWith("$seal1$2$")') },
};

function programOf(example, heading) {
  const body = withAssertions(example);
  if (!example.includes("db.")) return body + (SCENES[heading]?.after ?? "");

  const { row, after } = SCENES[heading];
  const rows = times(3, (at) => [`user${at}`, row(`password${at}`)]);
  const sqlite = createRequire(import.meta.url).resolve("node-sqlite3-wasm");
  return `import { createRequire } from "node:module";
    const db = new (createRequire(import.meta.url)(${JSON.stringify(sqlite)}).Database)();
    db.exec("CREATE TABLE users (name TEXT PRIMARY KEY, hash TEXT)");
    for (const row of ${JSON.stringify(rows)}) db.run("INSERT INTO users VALUES (?, ?)", row);
    ${body}${after}`;
}

/** Each `$ ` line is a command, and the lines below it are its output. A "…" stands for any text. */
async function expectTranscript(transcript) {
  const cwd = mkdtempSync(join(await applicationForDocs(), "transcript-"));
  for (const step of transcript.split(/^\$ /m).slice(1)) {
    const [line, ...expected] = step.split("\n");
    const literal = expected.join("\n").replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const { stdout } = await inShell(`exec 2>&1; ${line}`, { cwd });
    expect(stdout, line).to.match(new RegExp(`^${literal.replaceAll("…", ".*")}$`));
  }
}

describe("the docs", () => {
  // The recipes need other libraries, so tests/matrix/recipes.test.js runs those.
  for (const page of PAGES.filter((path) => path !== "docs/recipes.md")) {
    for (const { heading, language, code } of blocksIn(readPage(page))) {
      if (language === "console") {
        it(`${page}: the commands under "${heading}" print that`, function () {
          skipWithoutBash(this);
          return expectTranscript(code);
        });
      }
      if (language !== "js") continue;
      it(`${page}: the example under "${heading}" runs`, async () => {
        const cwd = await applicationForDocs();
        writeFiles(cwd, { "example.mjs": programOf(code, heading) });
        await succeed(process.execPath, ["example.mjs"], { cwd, env });
      });
    }
  }

  // The matrix has the real shells, but not PowerShell 5.1, which lacks even `&&`.
  it("have first steps with no syntax that differs between shells", () => {
    const blocks = ["README.md", "docs/swapping.md"].flatMap((page) => blocksIn(readPage(page)));
    const steps = blocks.filter(
      ({ language, heading }) => language === "sh" && heading !== "Examples",
    );
    expect(steps).not.to.eql([]);
    for (const { code } of steps) {
      const unquoted = code.replace(/"[^"$`!%\\\n]*"/g, "");
      expect(unquoted).to.match(/^[\w @:./\n-]+$/);
    }
  });

  it("link only to files and headings that exist", () => {
    for (const page of PAGES) expectLinksToLead(fromRoot(page));
  });

  it("explain every error code", () => {
    const sources = {
      "docs/api.md": "src/support/error.ts",
      "docs/passwords.md": "src/errors/password-error.ts",
    };
    for (const [page, source] of Object.entries(sources)) {
      const documented = readPage(page).match(/(?<=^\| `)ERR_\w+/gm);
      expect(documented).to.have.members(readPage(source).match(/(?<=\| ")ERR_\w+/g));
    }
  });
});

describe("the README", () => {
  it("gives the sizes of the bundles", async () => {
    const stated = /(\d+) kB for Node and (\d+) kB for a browser/.exec(readPage("README.md"));
    for (const [index, platform] of ["node", "browser"].entries()) {
      expect(await bundleKb("bcrypt-shoal", platform)).to.be.closeTo(Number(stated[index + 1]), 2);
    }
  });
});
