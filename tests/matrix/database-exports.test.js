// A table of awkward passwords in the real PostgreSQL and MariaDB, exported in each usual way.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { parse } from "csv-parse/sync";
import { command, commandOnFile, inShell } from "../support/command.js";
import { blocksIn, readPage } from "../support/docs.js";
import { HASH_OF_A } from "../support/known.js";
import { scratchFolder, succeed } from "../support/process.js";
import { CSV, HASH, LINES } from "../support/tables.js";
import { startMariadb } from "./support/mariadb.js";
import { startPostgres } from "./support/postgres.js";

const ORDINARY = [
  "tulip",
  "MyNewPass2022",
  "$y$t3m@djunct1!",
  "correct horse",
  "it's",
  "123456789012",
];
const AWKWARD = [
  ...["back\\slash9", "a\\z", "a\\nb", "end\\", "tab\there", "new\nline", "a\rb", "bell\b"],
  ...["a,b", "a;b", "a|b", 'mid"dle', '"start', 'end"', '"quoted"', " padded ", "päss 🐴"],
];
const NO_PASSWORD = [null, "", " ", "*", "!", "NULL", "None", "\\N", HASH_OF_A];
const USERS = [...ORDINARY, ...AWKWARD, ...NO_PASSWORD];

const ORDINARY_IDS = ORDINARY.map((_, id) => id);
const ALL_IDS = USERS.map((_, id) => id);

function createTable(literalOf) {
  const hexOf = (text) => Buffer.from(text).toString("hex");
  const rows = USERS.map(
    (text, id) => `(${id}, ${text === null ? "NULL" : literalOf(hexOf(text))})`,
  );
  return `CREATE TABLE users (id int PRIMARY KEY, password text); INSERT INTO users VALUES ${rows};`;
}

/** Each owner's password opens a new hash, in order, and no other account has got one. */
function expectConverted(output, ids, label) {
  const passwords = ids.map((id) => USERS[id]).filter((text) => !NO_PASSWORD.includes(text));
  const hashes = (output.match(HASH) ?? []).filter((hash) => hash !== HASH_OF_A);
  const opened = hashes.map((hash, at) => bcryptjs.compareSync(passwords[at] ?? "", hash));
  expect(opened, label).to.eql(passwords.map(() => true));
}

describe("a table of awkward passwords", () => {
  let postgres, mariadb;
  before(async () => {
    [postgres, mariadb] = await Promise.all([startPostgres(), startMariadb()]);
    await postgres.query("CREATE DATABASE app");
    await psql(createTable((hex) => `convert_from('\\x${hex}', 'UTF8')`));
    await mariadb.query(createTable((hex) => `x'${hex}'`));
  });
  after(() => Promise.all([postgres?.stop(), mariadb?.stop()]));

  async function psql(sql, ...flags) {
    const env = { ...postgres.env, PGCLIENTENCODING: "UTF8" };
    return (await succeed("psql", ["-X", "-d", "app", ...flags, "-c", sql], { env })).stdout;
  }

  const copy = (options) => (query) => psql(`COPY (${query}) TO STDOUT (${options})`);

  /** INTO OUTFILE writes no header, so people add one with UNION. */
  function outfile(fields, header = "SELECT 'id', 'password' UNION ALL") {
    return async (query) => {
      const path = join(mariadb.folder, "export");
      rmSync(path, { force: true });
      await mariadb.query(
        `SELECT * FROM (${header} (${query})) AS t INTO OUTFILE '${path}' ${fields}`,
      );
      return readFileSync(path);
    };
  }

  async function throughJq(query) {
    const input = await psql(`SELECT json_agg(t) FROM (${query}) t`, "-At");
    const filter = '["id", "password"], (.[] | [.id, .password]) | @csv';
    return (await succeed("jq", ["-r", filter], { input })).stdout;
  }

  /** Node, like most programs, reads a byte that is not UTF-8 as U+FFFD. */
  async function throughLatin1(query) {
    const text = await copy("FORMAT csv, HEADER")(query);
    return Buffer.from(text.replace("🐴", ""), "latin1").toString();
  }

  const AS_LINES = { columns: "password", args: LINES };
  const ONE_COLUMN = { columns: "password", args: CSV };
  const TWO_COLUMNS = { columns: "id, password", args: CSV };
  /** With commas and no quotes of its own, an export of "quoted" is proper CSV for another password. */
  const UNQUOTED_COMMAS = { ...TWO_COLUMNS, unknowable: '"quoted"' };

  const EXPORTS = {
    "psql -t": [{ ...AS_LINES, alwaysStops: true }, (query) => psql(query, "-t")],
    "COPY, as lines": [AS_LINES, copy("FORMAT text")],
    "COPY, one column": [ONE_COLUMN, copy("HEADER")],
    COPY: [TWO_COLUMNS, copy("HEADER")],
    "COPY with commas": [UNQUOTED_COMMAS, copy("HEADER, DELIMITER ','")],
    "COPY as CSV": [TWO_COLUMNS, copy("FORMAT csv, HEADER")],
    "COPY with FORCE_QUOTE *": [TWO_COLUMNS, copy("FORMAT csv, HEADER, FORCE_QUOTE *")],
    "jq @csv": [TWO_COLUMNS, throughJq],
    "Latin-1 read as UTF-8": [TWO_COLUMNS, throughLatin1],
    "mysql -B -N": [AS_LINES, (query) => mariadb.query(query, ["-B", "-N"])],
    "mysql -B": [TWO_COLUMNS, (query) => mariadb.query(query, ["-B"])],
    "INTO OUTFILE, as lines": [AS_LINES, outfile("FIELDS TERMINATED BY '|'", "")],
    "INTO OUTFILE": [TWO_COLUMNS, outfile("")],
    "INTO OUTFILE with commas": [UNQUOTED_COMMAS, outfile("FIELDS TERMINATED BY ','")],
    "INTO OUTFILE with quotes": [TWO_COLUMNS, outfile(`FIELDS TERMINATED BY ';' ENCLOSED BY '"'`)],
  };

  for (const [name, [form, exported]] of Object.entries(EXPORTS)) {
    const { columns, args, unknowable, alwaysStops = false } = form;
    const exportOf = (ids) =>
      exported(`SELECT ${columns} FROM users WHERE id IN (${ids}) ORDER BY id`);

    it(`stops, or is converted rightly, from ${name}`, async () => {
      // One awkward row would stop the whole table, so each is also tried among ordinary ones.
      const others = ALL_IDS.slice(ORDINARY.length).filter((id) => USERS[id] !== unknowable);
      const tables = [ORDINARY_IDS, ALL_IDS, ...others.map((id) => [...ORDINARY_IDS, id])];
      for (const ids of tables) {
        const file = await exportOf(ids);
        const { code, stdout } = await commandOnFile(args, file);
        if (ids === ORDINARY_IDS) expect(code, file).to.equal(alwaysStops ? 2 : 0);
        if (code === 0) expectConverted(stdout, ids, String(file));
        else expect([code, stdout], String(file)).to.eql([2, ""]);
      }
    });

    it(`gives no placeholder a hash under --force, from ${name}`, async () => {
      const ids = ALL_IDS.slice(-NO_PASSWORD.length);
      const file = String(await exportOf(ids));
      const { code, stdout, stderr } = await commandOnFile([...args, "--force"], file);
      expect([code, stdout]).to.eql([0, file]);
      expect(stderr).to.include("Copied");
    });
  }

  it("is converted whole after either command that the check advises, and that the manual gives", async () => {
    const { stderr } = await command(LINES, " a\n");
    const advised = stderr.match(/(?<=^ {2})(psql|mysql) .*/gm);
    const documented = blocksIn(readPage("docs/command.md"))
      .filter(({ heading }) => heading === "Exporting from a database")
      .map(({ code }) => code.trim());
    expect(advised).to.have.length(2).and.eql(documented);

    const ownServer = `mysql() { command mysql --no-defaults --socket=${mariadb.socket} "$@"; }`;
    for (const line of advised) {
      const cwd = scratchFolder();
      const script = `${ownServer}; ${line} && bcrypt ${CSV.join(" ")} --force < proper.csv`;
      const { code, stdout } = await inShell(script, { cwd, env: postgres.env });
      expect(code, line).to.equal(0);
      expectConverted(stdout, ALL_IDS, line);
      const kept = parse(stdout, { columns: true }).slice(-NO_PASSWORD.length);
      expect(kept.map(({ password }) => password)).to.eql(NO_PASSWORD.map((text) => text ?? ""));
    }
  });

  it("has the NULs that pad a hash in a binary column named by --report", async () => {
    const file = await mariadb.query(`SELECT CAST('${HASH_OF_A}' AS BINARY(72))`, ["-B", "-N"]);
    expect((await command(["--report"], file)).stdout).to.include("NULs");
  });
});
