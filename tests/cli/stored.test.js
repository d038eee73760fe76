// The modes that read stored hashes.
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { unwrappingsOf } from "../../src/cli/input/config-syntax.ts";
import { FROZEN } from "../passwords/frozen.js";
import { command, expectMistake, savedForms } from "../support/command.js";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { MADE } from "../support/mixed-table.js";
import { digest } from "../support/rows.js";

const LEGACY = MADE.filter(({ format }) => !/argon2|no-password|dovecot/.test(format));
const HASHES = [...FROZEN, ...LEGACY.map(({ hash }) => hash)];

const doubled = (hash) => hash.split("$").join("$$");
const escaped = (hash) => hash.split("$").join("\\$");

const inShadow = (hash) => `alice:${hash}:19000:0:99999:7:::`;

const AS_IN_FILES = [
  (hash) => `alice:${hash}`,
  (hash) => `:${hash}`,
  (hash) => `o'brien@example.com:${hash}\r\n`,
  inShadow,
  (hash) => `"${hash}"`,
  (hash) => `b'${hash}'`,
  (hash) => `“${hash}”`,
  doubled,
  escaped,
  (hash) => `'alice:${doubled(hash)}'`,
  (hash) => `      - "traefik.http.middlewares.a.basicauth.users=alice:${doubled(hash)}"`,
  (hash) => `  ADMIN_HASH: '${doubled(hash)}' # Set in May`,
  (hash) => `export ADMIN_HASH="${escaped(hash)}"`,
  (hash) => `  "hash": "${hash.replaceAll("/", "\\/")}",`,
];

describe("a hash as it stands in a config file", () => {
  it("is found, whatever its format", () => {
    const { isHash } = createPolicy({ formats: legacyFormats });
    for (const hash of HASHES) {
      for (const spell of [(bare) => bare, ...AS_IN_FILES]) {
        if (spell === inShadow && hash.includes(":")) continue; // That file cannot hold such a hash.
        expect([...unwrappingsOf(spell(hash))].find(isHash), spell(hash)).to.equal(hash);
      }
    }
  });

  it("verifies, and is described with a warning that a program needs it bare", async () => {
    for (const line of AS_IN_FILES.map((spell) => spell(HASH_OF_A))) {
      const [right, wrong, { stdout, stderr }] = await Promise.all([
        command(["--verify", line], "a"),
        command(["--verify", line], "b"),
        command(["--inspect", line]),
      ]);
      expect([right.code, right.stderr, wrong.code], line).to.eql([0, "", 1]);
      expect(stdout).to.equal("format: bcrypt\nvariant: 2b\ncost: 4\n");
      expect(stderr).to.match(/^bcrypt: warning: .*user's name.*the hash alone to compare\n$/);
    }
    expect((await command(["--inspect", `${HASH_OF_A}  `])).stderr).to.include("padded");
    expect((await command(["--inspect", HASH_OF_A])).stderr).to.equal("");
  });

  it("is refused if it is damaged, or one of several", async () => {
    const two = (between) => `alice:${HASH_OF_A}${between}bob:${HASH_OF_A}`;
    const CAUSES = [
      [`alice:${doubled(HASH_OF_A.slice(0, 50))}`, /cut short/],
      ["alice:b4.hunter2", /dollar signs were expanded/],
      ["alice:", /empty/],
      ["", /empty.*single quotes.*Compose/],
      ["alice:hunter2", /no known hash format/],
      ...[",", "\n", ":1:2\n", " # "].map((between) => [two(between), /./]),
      ["a:".repeat(500), /./],
    ];
    for (const [line, cause] of CAUSES) await expectMistake(["--verify", line], "a", cause);
  });
});

describe("the command, on hashes that are not bcrypt", () => {
  it("verifies and names each format", async () => {
    for (const { format, hash, password } of new Map(
      LEGACY.map((row) => [row.format, row]),
    ).values()) {
      const [right, wrong, { stdout }] = await Promise.all([
        command(["--verify", `alice:${hash}`], password),
        command(["--verify", hash], "wrong"),
        command(["--inspect", hash, "--json"]),
      ]);
      expect([right.code, wrong.code], hash).to.eql([0, 1]);
      expect(JSON.parse(stdout)).to.eql({ format, variant: "none", cost: 0, pepperId: null });
    }
  });

  it("makes no guess about a digest beside its salt", async () => {
    const [md5, sha256] = ["md5", "sha256"].map((name) => digest(name, "a", "hex"));
    const salts = [digest("md5", "b", "hex"), "Zq", "Zq:1", "b4.x", "abQx7Lm2ZpTaw"];
    const values = [...salts.map((salt) => `${md5}:${salt}`), `Zq:${sha256}`];
    for (const value of values) {
      await expectMistake(["--inspect", value], "", /no known hash format\n/);
    }
    await expectMistake(["--inspect", `'${values[0]}'`], "", /no known hash format/);
    await expectMistake(["--inspect", md5], "", /a bare digest/);
    expect(await command(["--verify", `${md5}:${HASH_OF_A}`], "a")).to.include({ code: 0 });
  });

  it("matches nothing with a locked account", async () => {
    for (const line of ["!", `alice:!${HASH_OF_A}:19000::`]) {
      expect(await command(["--verify", line], "a"), line).to.include({ code: 1 });
    }
  });
});

describe("bcrypt --report", () => {
  const readable = [HASH_OF_A, hashAt(12), ...HASHES.filter((hash) => !hash.startsWith("$seal"))];
  const values = [...readable, "hunter2", HASH_OF_A.slice(0, 50), `"${HASH_OF_A}"`];
  const reportOf = (list, cost) => createPolicy({ cost, formats: legacyFormats }).report(list);

  it("prints the policy's report, and exits with 1 if a value is unreadable", async () => {
    const expected = await reportOf([null, null, ...values]);
    for (const [name, input] of Object.entries(savedForms(["", "\\N", ...values]))) {
      const { code, stdout, stderr } = await command(["--report", "--json"], input);
      expect([code, stderr, JSON.parse(stdout)], name).to.eql([1, "", expected]);
    }
    const { code, stdout } = await command(["--json", "--report", "4"], readable.join("\n"));
    expect([code, JSON.parse(stdout)]).to.eql([0, await reportOf(readable, 4)]);
  });

  it("reads a CSV column, and names --csv where it is missing", async () => {
    const rows = values.map((value, at) => `${at},"${value.replaceAll('"', '""')}"`);
    const input = ["Users", "id,Hash", ...rows, "", "98,", "99,NULL"].join("\n");
    const { code, stdout } = await command(["--report", "--csv", "hash", "--json"], input);
    expect([code, JSON.parse(stdout)]).to.eql([1, await reportOf([...values, null, null])]);
    expect((await command(["--report"], input)).stderr).to.include("--csv");
    await expectMistake(["--report", "--csv", "hash"], "id,hash\n1\n", /Row 2: The row has 1 cell/);
  });

  it("blames no shell for the rule under psql's header", async () => {
    const { stdout } = await command(["--report"], `------\n--\n,,,\n ${HASH_OF_A}\n`);
    expect(stdout).to.match(/causes:\n {2}The stored value is in no known hash format: 3\n$/);
  });

  it("counts a long line as one unreadable value, as it does a long cell", async () => {
    for (const long of ["x".repeat(1100), "é".repeat(550), "x".repeat(200_000)]) {
      const lines = `${long}\n${HASH_OF_A}\n`;
      const plain = await command(["--report"], lines);
      expect([plain.code, plain.stdout.match(/^(total|unreadable).*/gm)]).to.eql([
        1,
        ["total: 2", "unreadable: 1"],
      ]);
      expect(plain).to.eql(await command(["--report", "--csv", "hash"], `hash\n${lines}`));
    }
  });

  it("counts every placeholder as an account with no password", async () => {
    const { code, stdout } = await command(["--report"], "None\n*\n(null)\n");
    expect([code, stdout.includes("no password: 3")]).to.eql([0, true]);
  });

  it("names NULs that are written as text after a hash", async () => {
    const padded = [
      ...["\\0", "\\\\0", "\\000", "\\x00", "\\u0000"].map((nul) => HASH_OF_A + nul.repeat(4)),
      ...HASHES.map((hash) => hash + "\\0".repeat(255 - hash.length)),
    ];
    const { code, stdout } = await command(["--report", "--json"], padded.join("\n"));
    const [[cause, count], ...others] = Object.entries(JSON.parse(stdout).causes);
    expect([code, count, others]).to.eql([1, padded.length, []]);
    expect(cause).to.include("NULs");
    await expectMistake(["--inspect", padded[0]], "", /NULs/);
    const withoutHash = `hunter2\\0\n${HASH_OF_A}\\0x\n${HASH_OF_A.slice(0, 50)}\\0\n`;
    expect((await command(["--report"], withoutHash)).stdout).not.to.include("NULs");
  });

  it("names the colon of an htpasswd line, with a name or without", async () => {
    const { stdout } = await command(["--report"], `alice:${HASH_OF_A}\n:${HASH_OF_A}\n`);
    expect(stdout).to.match(/what follows the colon: 2\n$/);
  });

  it("words the counts and causes for people, and quotes no value", async () => {
    const { stdout } = await command(["--report"], `${HASH_OF_A}\n${hashAt(12)}\n\nhunter2\n`);
    expect(stdout.split("\n")).to.eql([
      "total: 4",
      ...["formats:", "  bcrypt: 2"],
      ...["costs:", "  4: 1", "  12: 1"],
      "needs a rehash at cost 12: 1",
      "no password: 1",
      ...["unreadable: 1", "  ERR_STORED_UNKNOWN: 1"],
      ...["causes:", "  The stored value is in no known hash format: 1"],
      "",
    ]);
  });
});
