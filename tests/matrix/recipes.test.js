// Runs each recipe of docs/recipes.md as it stands, on the packed package and the real library.
import { createRequire } from "node:module";
import { expect } from "chai";
import { codeUnder, readPage } from "../support/docs.js";
import { MADE, sharedCases } from "../support/mixed-table.js";
import { skip } from "../support/outcome.js";
import { fromRoot } from "../support/paths.js";
import { succeed } from "../support/process.js";
import { ROWS, digest, plain } from "../support/rows.js";
import { APP, appWith } from "./support/app.js";
import { startMongo } from "./support/mongo.js";
import { OFFLINE } from "./support/tools.js";

const SECTIONS = readPage("docs/recipes.md").split(/^## /m).slice(1);
const HEADINGS = ["better-auth", "passport-local", "A Mongoose save hook", "A merged table"];

const recipe = (heading) => codeUnder("docs/recipes.md", heading, "js");

/** `use` runs after the recipe and sees its names. It resolves to what `use` gives for `data`. */
async function runRecipe(source, use, data) {
  const end = `console.log(JSON.stringify(await (${use})(${JSON.stringify(data)}))); process.exit();`;
  await appWith({ "recipe.js": source + end });
  const env = {
    ...OFFLINE,
    // In production, better-auth answers a fourth sign-in with 429.
    NODE_ENV: "development",
    BETTER_AUTH_SECRET: "0123456789abcdef".repeat(4),
    BETTER_AUTH_URL: "http://localhost",
  };
  const { stdout } = await succeed(process.execPath, ["recipe.js"], { cwd: APP, env });
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

function tableOf(hashes) {
  const sqlite = JSON.stringify(
    createRequire(fromRoot("package.json")).resolve("node-sqlite3-wasm"),
  );
  return `import sqlite from ${sqlite};
    const db = new sqlite.Database();
    db.exec("CREATE TABLE users (name TEXT PRIMARY KEY, hash TEXT)");
    ${JSON.stringify(hashes)}.forEach((hash, at) => db.run("INSERT INTO users VALUES (?, ?)", ["user" + at, hash]));`;
}

/* global auth, tables, db, passport, mongoose, User, register, importUser, logIn, first, formats, causes, passwords, smaller, hashes */
describe("the recipes", () => {
  it("are all tested here", () => {
    expect(SECTIONS.map((text) => text.split("\n")[0])).to.eql(HEADINGS);
  });

  describe("better-auth", () => {
    const setUp = `import { memoryAdapter } from "better-auth/adapters/memory";
      const tables = { user: [], session: [], account: [], verification: [] };
      const database = memoryAdapter(tables);`;

    async function use() {
      const { status } = await import("bcrypt-shoal");
      const { hashPassword } = await import("better-auth/crypto");
      async function post(path, email, password) {
        const before = status().completed;
        const headers = { "content-type": "application/json" };
        const body = JSON.stringify({ name: "Ada", email, password });
        const url = `http://localhost/api/auth/${path}/email`;
        const response = await auth.handler(new Request(url, { method: "POST", headers, body }));
        return [response.status, status().completed - before];
      }
      const known = (password) => post("sign-in", "ada@example.com", password);
      const both = async (text) => [
        await known(text),
        await post("sign-in", "no@example.com", text),
      ];

      await post("sign-up", "ada@example.com", "correct horse");
      const seen = { long: await both("x".repeat(80)), quoted: await both("it's wrong") };
      tables.account[0].password = await hashPassword("old password");
      const [upgrading] = await known("old password");
      const [upgraded] = await known("old password");
      const [other] = await post("sign-up", "bob@example.com", "y".repeat(60));
      tables.account[1].password = tables.account[1].password.slice(0, 50);
      const [damaged] = await post("sign-in", "bob@example.com", "y".repeat(60));
      const starts = tables.account.map(({ password }) => password.slice(0, 18));
      return { ...seen, statuses: [upgrading, upgraded, other, damaged], starts };
    }

    it("answers known and unknown addresses alike, and upgrades its own hashes", async () => {
      const twice = (value) => [value, value];
      expect(await runRecipe(setUp + recipe("better-auth"), use)).to.eql({
        long: twice([401, 1]),
        quoted: twice([401, 2]),
        statuses: [200, 200, 200, 401],
        starts: twice("$bcrypt-sha256$v=2"),
      });
    });

    it('needs long: "prehash" for that', async () => {
      const source = recipe("better-auth")
        .replace('long: "prehash", ', "")
        .replace("/sign-in/", "/none");
      const { long } = await runRecipe(setUp + source, use);
      expect(long.map(([status]) => status)).to.eql([401, 500]);
    });
  });

  it("passport-local", async () => {
    async function use() {
      const { default: express } = await import("express");
      const guard = passport.authenticate("local", { session: false });
      const app = express().post("/", express.json(), guard, ({ user }, out) => out.json(user));
      const server = await new Promise((resolve) => {
        const started = app.listen(0, "127.0.0.1", () => resolve(started));
      });
      const statuses = [];
      const wrong = ["b", 1234, "x".repeat(5000)].map((password) => ["user0", password]);
      for (const [username, password] of [
        ["user0", "a"],
        ["user0", "a"],
        ["nobody", "a"],
        ["user1", "a"],
        ...wrong,
      ]) {
        const headers = { "content-type": "application/json" };
        const request = { method: "POST", headers, body: JSON.stringify({ username, password }) };
        statuses.push((await fetch(`http://127.0.0.1:${server.address().port}`, request)).status);
      }
      return [statuses, db.get("SELECT hash FROM users").hash.slice(0, 7)];
    }
    const table = tableOf([ROWS.django("a"), "$2b$10$cutshort"]);
    const plainLogin = codeUnder("docs/passwords.md", "Register and log in", "js");
    const source = table + plainLogin + recipe("passport-local");
    expect(await runRecipe(source, use)).to.eql([[200, 200, 401, 401, 401, 401, 401], "$2b$12$"]);
  });

  it("a Mongoose save hook", async () => {
    async function use({ url, imported }) {
      await mongoose.connect(url);
      const PASSWORD = "!correct horse battery";
      const ada = await register("ada", PASSWORD);
      for (const user of [ada, await User.findOne({ name: "ada" })]) {
        user.markModified("password");
        await user.save();
      }
      await importUser("copy", ada.password);
      await importUser("old", imported.hash);

      // Whatever a user sends is a password, even a hash and even past `register`.
      await register("typed", ada.password);
      await User.create({ name: "cast", password: { _id: ada.password } });
      const changed = await register("changed", "the first password");
      await changed.set({ password: { _id: ada.password } }).save();
      const sent = [];
      for (const name of ["typed", "cast", "changed"]) {
        sent.push([await logIn(name, PASSWORD), await logIn(name, ada.password)]);
      }
      const refused = [];
      for (const password of [{ _id: ada.password }, "", undefined]) {
        refused.push(await register("eve", password).catch(() => "refused"));
      }
      const logins = [
        await logIn("ada", PASSWORD),
        await logIn("copy", PASSWORD),
        await logIn("old", imported.password),
        await logIn("old", imported.password),
        await logIn("ada", ada.password),
        await logIn("nobody", "a"),
      ];
      const starts = (await User.find()).map(({ password }) => password.slice(0, 18));
      await importUser("damaged", ada.password.slice(0, 50));
      return { logins: [...logins, await logIn("damaged", "a")], starts, sent, refused };
    }
    const { url, stop } = await startMongo();
    try {
      const result = await runRecipe(recipe("A Mongoose save hook"), use, {
        url,
        imported: MADE[0],
      });
      expect(result.logins).to.eql([true, true, true, true, false, false, false]);
      expect(result.starts).to.eql(Array(6).fill("$bcrypt-sha256$v=2"));
      expect(result.sent).to.eql(Array(3).fill([false, true]));
      expect(result.refused).to.eql(Array(3).fill("refused"));
    } finally {
      await stop();
    }
  });

  describe("a merged table, from first report to last upgrade", () => {
    async function use(typed) {
      const all = () => Promise.all(typed.map((password, at) => logIn(`user${at}`, password)));
      const logins = [...(await all()), ...(await all())];
      const { causes: lastCauses } = await smaller.report(hashes());
      return { first, formats, causes, lastCauses, logins, last: await passwords.report(hashes()) };
    }

    async function migrate(rows) {
      const source =
        tableOf([...rows.map(({ hash }) => hash), null, "!none"]) + recipe("A merged table");
      const result = await runRecipe(
        source,
        use,
        rows.map(({ password }) => password),
      );
      expect(Object.keys(result.first.unreadable)).to.eql([
        "ERR_STORED_OTHER_ALGORITHM",
        "ERR_STORED_UNKNOWN",
      ]);
      // Django's reader is needed for its hashes, and after their logins not for its "!" either.
      expect(Object.keys(result.causes).join()).to.include("djangoPbkdf2()");
      expect(Object.keys(result.lastCauses).join()).not.to.include("djangoPbkdf2()");
      expect(result.formats).to.eql({ strengthened: rows.length - 3, argon2: 3 });
      expect(result.logins).to.eql(Array(2 * rows.length).fill(true));
      return result.last;
    }

    it("of our own samples", async () => {
      const meteor = { password: "a", hash: plain(digest("sha256", "a", "hex")) };
      const last = await migrate([...MADE, meteor]);
      // Another keyboard may write the "ä" of these two owners as two characters.
      expect(last.strengthened).to.eql({ "better-auth": 1, phpbb: 1 });
      expect(last).to.deep.include({ needsRehash: 2, noPassword: 2, unreadable: {} });
    });

    it("of ../shared/cases", async function () {
      const { rows } = sharedCases("mixed-table") ?? skip(this, "../shared/cases is absent");
      // The two owners who type spaces that WordPress trimmed keep their formats.
      expect((await migrate(rows)).formats).to.eql({
        "passlib-bcrypt-sha256": rows.length - 5,
        argon2: 3,
        strengthened: 1,
        wordpress: 1,
      });
    });
  });
});
