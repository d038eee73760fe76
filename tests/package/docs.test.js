// Runs each JavaScript example against the packed package. A line with `// => value` must give that.
import { existsSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { application, once, tarball, writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { succeed } from "../support/process.js";
import { digest, plain } from "../support/rows.js";
import { times } from "../support/outcome.js";

const PAGES = ["README.md", ...readdirSync(fromRoot("docs")).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md"),
);
const read = (page) => readFileSync(fromRoot(page), "utf8");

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

/** For examples that use a table, by their heading: its rows before, and a check afterwards. */
const SCENES = {
  "Register and log in": {
    row: plain,
    after: `await logIn("user1", "password1");
      assert.match(db.get("SELECT hash FROM users WHERE name = 'user1'").hash, /^.2b.12/);
      const slowLogin = logIn("user2", "password2");
      db.run("UPDATE users SET hash = 'reset' WHERE name = 'user2'");
      assert.ok(await slowLogin);
      assert.equal(db.get("SELECT hash FROM users WHERE name = 'user2'").hash, "reset");`,
  },
  "Knowing where you stand": { row: plain, after: "assert.equal(report.needsRehash, 3);" },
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
  const body = example.replace(
    /^(.+); \/\/ => (.+)$/gm,
    (_, actual, expected) => `assert.deepEqual(${actual}, ${expected});`,
  );
  const start = 'import assert from "node:assert/strict";';
  if (!example.includes("db.")) return start + body;

  const { row, after } = SCENES[heading];
  const rows = times(3, (at) => [`user${at}`, row(`password${at}`)]);
  const sqlite = createRequire(import.meta.url).resolve("node-sqlite3-wasm");
  return `${start} import { createRequire } from "node:module";
    const db = new (createRequire(import.meta.url)(${JSON.stringify(sqlite)}).Database)();
    db.exec("CREATE TABLE users (name TEXT PRIMARY KEY, hash TEXT)");
    for (const row of ${JSON.stringify(rows)}) db.run("INSERT INTO users VALUES (?, ?)", row);
    ${body}${after}`;
}

const app = once(async () => {
  const file = `file:${await tarball()}`;
  const folder = await application({ dependencies: { "bcrypt-shoal": file, bcryptjs: file } });
  symlinkSync(fromRoot("node_modules/prom-client"), join(folder, "node_modules/prom-client"));
  return folder;
});

describe("the docs", () => {
  // The recipes need other libraries, so tests/matrix/recipes.test.js runs those.
  for (const page of PAGES.filter((path) => path !== "docs/recipes.md")) {
    let heading;
    for (const [, title, example] of read(page).matchAll(/^#+ ([^\n]+)|^```js\n(.*?)^```/gms)) {
      heading = title ?? heading;
      if (!example) continue;
      const program = programOf(example, heading);
      it(`${page}: the example under "${heading}" runs`, async () => {
        const cwd = await app();
        writeFiles(cwd, { "example.mjs": program });
        await succeed(process.execPath, ["example.mjs"], { cwd, env });
      });
    }
  }

  it("link only to files and headings that exist", () => {
    const slug = (title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    for (const page of PAGES) {
      for (const [link, file, anchor] of read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]+))?\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        expect(existsSync(fromRoot(target)), `${page} ${link}`).to.equal(true);
        if (anchor)
          expect(
            read(target)
              .match(/(?<=^#+ ).+/gm)
              .map(slug),
            `${page} ${link}`,
          ).to.include(anchor);
      }
    }
  });

  it("explain every error code", () => {
    const sources = {
      "docs/api.md": "src/faces/common/errors.ts",
      "docs/passwords.md": "src/passwords/common/error.ts",
    };
    for (const [page, source] of Object.entries(sources)) {
      const documented = read(page).match(/(?<=^\| `)ERR_\w+/gm);
      expect(documented).to.have.members(read(source).match(/(?<=\| ")ERR_\w+/g));
    }
  });
});
