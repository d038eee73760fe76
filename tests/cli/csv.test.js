import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { rowsOf } from "../../src/cli/input/table.ts";
import {
  collect,
  command,
  expectMistake,
  inChunks,
  savedForms,
  startCommand,
} from "../support/command.js";
import { HASH_OF_A } from "../support/known.js";
import { times } from "../support/outcome.js";
import { digest } from "../support/rows.js";
import { CSV, HASH, asLines, expectHashed, expectStopped, quoted } from "../support/tables.js";

/** `expected` is the whole output, with # for each hash. */
async function expectOutput(input, expected, passwords) {
  const { code, stdout, stderr } = await command(CSV, input);
  expect([code, stderr, stdout.replace(HASH, "#")], input).to.eql([0, "", expected]);
  const answers = stdout.match(HASH).map((hash, at) => bcrypt.compareSync(passwords[at], hash));
  expect(answers, input).to.eql(passwords.map(() => true));
}

describe("bcrypt --lines --csv", () => {
  it("replaces one column, and leaves every other character", async () => {
    for (const mark of [",", ";", "\t"]) {
      const file = (first, second, third) =>
        `id|"PassWord"|note\n007|${first}|"a|b"\r\n\n||\n2|"${second}"|"two\r\nlines ""é"""\n3||5" disk \n4|${third}|""`.replaceAll(
          "|",
          mark,
        );
      const passwords = ["pä ss😀", `x${mark}"y"\nz`, "password"];
      const input = file(passwords[0], 'x|""y""\nz', passwords[2]);
      await expectOutput(input, file("#", "#", "#"), passwords);
    }
  });

  it("finds the header below a title or a sep= line", async () => {
    const files = [
      "sep=;\nname,title;password\na,b;@\n",
      "sep=|\r\nname|password\r\na|@\r\n",
      'Export of "users", today\n\nid;name;password\n1;a;@\n',
      "Users,,\nExported,today,\n,,\nid,name,password\n1,a,@\n",
      "Passwords\nname;password\na;@\n",
      '\ufeff"Doe, name",password\na,@\n',
      '"A title\nof two lines"\npassword\tname\n@\ta\n',
      "\npassword\n@\n",
      ",password\n0,@\n",
    ];
    for (const file of files) {
      await expectOutput(file.replace("@", "hunter2"), file.replace("@", "#"), ["hunter2"]);
    }
  });

  it("reads lines that end in CR as it reads any others", async () => {
    const files = [
      'sep=;\rUsers\r\r"first\nname";password\r"a\rb";@\r\r',
      "password\r@",
      // Python's csv module writes this to a file that is open as text, on Windows.
      "name,password\r\r\nada,@\r\r\n",
    ];
    for (const file of files) {
      await expectOutput(file.replace("@", "hunter2"), file.replace("@", "#"), ["hunter2"]);
    }
    // This is what awk makes of a CRLF file, when it adds a column.
    const { code, stdout, stderr } = await command(CSV, "name,password\r,age\nada,hunter2\r,1\n");
    expect([code, stdout]).to.eql([2, "name,password\r"]);
    expect(stderr).to.match(/^bcrypt: Row 2: .*stray CR/);
  });

  it("writes the encoding and the line ends that it read", async () => {
    const table = (cell) => savedForms(["password,name", `${cell},Zoë \u0a0a`]);
    for (const [name, input] of Object.entries(table("é"))) {
      const child = await startCommand(CSV);
      child.stdin.end(input);
      const output = await buffer(child.stdout);
      const [hash] = output.toString("latin1").replaceAll("\0", "").match(HASH);
      expect(bcrypt.compareSync("é", hash), name).to.equal(true);
      expect(output, name).to.eql(Buffer.from(table(hash)[name]));
    }
  });

  it("puts a wrapped hash in quotes where its comma would split the cell", async () => {
    const md5 = digest("md5", "a", "hex");
    const outputs = { ",": /^ada,"(\$wrap1,.+)"$/m, "\t": /^ada\t(\$wrap1,.+)$/m };
    for (const [mark, pattern] of Object.entries(outputs)) {
      const input = `name${mark}password\nada${mark}${md5}\n`;
      const { stdout } = await command([...CSV, "--wrap", "md5"], input);
      expect(await createPolicy({ cost: 4 }).verify("a", pattern.exec(stdout)[1])).to.equal(true);
      expect((await command(CSV, input)).stderr).to.include("--wrap md5");
    }
  });

  it("reads what a spreadsheet writes, wherever the chunks are cut", async () => {
    const text = fc.string({
      unit: fc.constantFrom(...'a é😀\u0a0d\ufffd,;\t"\r\n'),
      maxLength: 5,
    });
    const row = fc.tuple(text, text, text);
    const parts = [
      fc.array(row),
      fc.constantFrom(",", ";", "\t"),
      fc.nat(2),
      fc.nat(6),
      fc.nat(40),
    ];
    await fc.assert(
      fc.asyncProperty(...parts, async (cells, mark, column, form, size) => {
        const needsQuotes = (cell) => /["\r\n]/.test(cell) || cell.includes(mark);
        const spell = (cell) => (needsQuotes(cell) ? quoted(cell) : cell);
        const filled = cells.filter((each) => each.join("").trim());
        // Quotes that join lines which each look like a whole row are refused, as a later test shows.
        const linesOf = (each) =>
          each
            .map(spell)
            .join(mark)
            .split(/\r\n?|\n/);
        const mayBeRows = (lines) =>
          lines.length > 1 && lines.every((line) => line.split("\t").length === 3);
        fc.pre(mark !== "\t" || !filled.map(linesOf).some(mayBeRows));
        const save = (replace) => {
          const rows = filled.map((each) => each.map(spell).with(column, replace(each[column])));
          const lines = [["x", "y", "z"].with(column, "Password"), ...rows];
          return Buffer.from(Object.values(savedForms(lines.map((each) => each.join(mark))))[form]);
        };
        const rows = await collect(rowsOf(inChunks(save(spell), size + 1), { csv: "password" }));
        expect(rows.slice(1).map(({ value }) => value)).to.eql(filled.map((each) => each[column]));
        const output = Buffer.concat(
          rows.map((each, at) => each.rewrite(at > 0 ? "#" : undefined)),
        );
        expect(output).to.eql(save((cell) => (needsQuotes(cell) ? '"#"' : "#")));
      }),
    );
  });

  it("writes nothing when the header is missing or in doubt", async () => {
    const CAUSES = [
      ["", /names the column/],
      ["name,pwd\nada,hunter2\n", /names the column/],
      ["name|password\nada|hunter2\n", /commas, semicolons or tabs/],
      [`${"title\n".repeat(100)}name,password\n`, /first 100 rows/],
      ["ada,hunter2\nbob,password\ncy,x\n", /Row 2: .*row 1 above it looks like data/],
      [
        "name,pwd\nada,hunter2\nbob,Password\n",
        /Row 3: .*row 1 above it looks like data.*column pwd$/m,
      ],
      ["hunter2\npassword\n", /Row 2: .*row 1 above it looks like data/],
      ["title\npassword,Password\nhunter2,x\n", /Row 2: More than one column/],
      ["a,password,b;password;c\n", /header fits more than one delimiter/],
      [Buffer.from("name,password\nada,hunter2\n", "utf16le"), /Row 1: .* byte-order mark/],
    ];
    for (const [input, cause] of CAUSES) await expectMistake(CSV, input, cause);
    await expectMistake(["--lines", "--csv"], "", /name of a column/);
    await expectMistake(["--lines", "--csv", "--wrap", "md5"], "", /name of a column/);
    await expectMistake(["--lines", "--csv", "users.csv"], "", /on standard input: add < file/);
    await expectMistake(["--csv", "password"], "", /needs --lines or --report/);
  });

  it("names a near column, unless that could show a password", async () => {
    const NEAR = [
      ["id,email,encrypted_password\n1,a,hunter2\n", "encrypted_password"],
      ['Users\n"Name";"Password Hash"\nada;hunter2\n', '"Password Hash"'],
      ["id\tpassword_changed_at\tpwd\n1\t2\thunter2\n", "pwd"],
      ["email,member_password\na,hunter2\n", "member_password"],
      ["encrypted_password\nhunter2\n", "encrypted_password"],
    ];
    for (const [input, name] of NEAR) {
      await expectMistake(CSV, input, new RegExp(`meant the column ${name}\n`));
    }
    const WITHOUT_HEADER = [
      "ada,encrypted_password\n",
      "name,password_hunter2\n",
      "login,mypassword\n",
      "1,ada@example.com,my_password\n",
      "hunter2\nuser_password\n",
      "passwd\nhunter2\n",
    ];
    for (const input of WITHOUT_HEADER) await expectMistake(CSV, input, /given. Check the name/);
  });

  it("stops at a doubtful row, with its place and the cause, after the rows before it", async () => {
    const CAUSES = [
      ["bob,hunter2,x", "3 cells, and the header has 2"],
      ["hunter2", "1 cell, and the header has 2"],
      ['bob,"hunter2', "never closed"],
      ['bob,"hunter2"x', "after its closing quote"],
      ['bob,"hunter2"x,y"', "after its closing quote"],
      ['"b\\"ob",hunter2', "after its closing quote"],
      ['bob,hun"ter2', "holds a quote"],
      ["bob,hunter2\rx", "stray CR"],
      ["b\rob,hunter2", "stray CR"],
      ["bob,NULL", "placeholder"],
      ['bob,"*"', "placeholder"],
      ["bob, hunter2", "spaces"],
      [`bob,${HASH_OF_A}`, "a hash already"],
      ["\ufeffname,password", "second header"],
      [`bob,${"hunter2".repeat(11)}`, "72 bytes"],
      [Buffer.from("Zoë,hunter2", "latin1"), "not valid text"],
      [`${"x".repeat(2 ** 20)},hunter2`, "over 1048576 bytes"],
      [`"${"x\n".repeat(2 ** 19)}",hunter2`, "over 1048576 bytes"],
      [`bob,"hunter2${"\nx".repeat(2 ** 22)}`, "over 1048576 bytes"],
    ];
    for (const [row, cause] of CAUSES) {
      const parts = ['name,password\n"a\nda",x\n', row, "\ncy,y\n"];
      const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
      const { code, stdout, stderr } = await command(CSV, input);
      expect(stderr)
        .to.match(/^bcrypt: Row 3 \(line 4\): .*--force.*\n($|If the table is in)/)
        .and.include(cause)
        .and.not.include("hunter2");
      expect([code, stdout.replace(HASH, "#")], cause).to.eql([2, 'name,password\n"a\nda",#\n']);
    }
  });

  it("doubts a delimiter in a file of one column, where --force takes the whole line", async () => {
    const values = ["hunter2;b", "a,b,", "a\tb", ";", 'a;"b"'];
    await expectStopped(CSV, asLines(["password", ...values]), /one column/, values.length);
    await expectStopped(CSV, "sep=|\npassword\na|b\na;b\n", /one column/);
    const { code, stdout } = await command(
      [...CSV, "--force"],
      `password\r\n${values.join("\r\n")}`,
    );
    expect([code, stdout.replace(HASH, "#")]).to.eql([0, `password${"\r\n#".repeat(5)}`]);
    await expectHashed([...CSV, "--force"], asLines(["password", ...values]), values);
    await expectHashed(CSV, 'password\n"a;b"\n', ["a;b"]);
    for (const broken of ['"a";b', 'a;"b\nc"']) {
      await expectStopped([...CSV, "--force"], `password\n${broken}\n`, /closing quote|2 cells/);
    }
  });

  it("doubts needless quotes where the file has tabs, and its header has no quotes", async () => {
    const FILES = [
      ['id\tpassword\n1\t"hunter2"\n2\t"a,b"\n', ["hunter2", "a,b"]],
      ['password\n"hunter2"\n"a\nb"\n', ["hunter2", "a\nb"]],
    ];
    for (const [file, passwords] of FILES) {
      const { found } = await expectStopped(CSV, file, /quotes around the cell/, 2);
      expect(found[0].withForce).to.include("CSV's quotes");
      await expectHashed([...CSV, "--force"], file, passwords);
      await expectHashed(CSV, file.replace("password", '"password"'), passwords);
    }
    await expectHashed(CSV, 'id,password\n1,"a"\n', ["a"]);
    const needed = ["a\tb", "a\nb", 'a"b', " a"];
    const rows = needed.map((value) => `"1"\t${quoted(value)}`);
    await expectHashed(CSV, asLines(["id\tpassword", ...rows, '5\t""', '"6"\tb']), [
      ...needed,
      "b",
    ]);
  });

  it("lets no pair of quotes join two rows of such a file, which would leave a password in clear", async () => {
    for (const rows of ['"Al\thunter2\nBo"\thunter2\n', 'Al\t"hunter2\nBo\thunter2"\n']) {
      await expectStopped([...CSV, "--force"], `name\tpassword\n${rows}`, /joins lines/);
    }
    await expectHashed(CSV, '"name"\tpassword\n"Al\tx\nBo"\ta\n', ["a"]);
  });

  it("finds its column in either Unicode form, and among very many or very long cells", async () => {
    const name = "mật_khẩu";
    await expectHashed(["--lines", "4", "--csv", name], `id,${name.normalize("NFD")}\n1,a\n`, [
      "a",
    ]);
    const names = times(120_000, (at) => at).join();
    const accents = `a${"\u0301\u0316".repeat(250_000)}`;
    const rows = (cells) => asLines([`password,${cells}`, ...times(2, () => `a,${cells}`)]);
    for (const file of [rows(names), rows(accents)]) {
      await expectHashed(CSV, file, ["a", "a"]);
    }
  });

  it("keeps many rows in order, and answers before the input ends", async () => {
    const passwords = times(3000, (row) => `password ${row}`);
    const file = (cells) =>
      ["note,password", ...cells.map((cell, at) => `"${at}\n\n",${cell}`)].join("\n");
    await expectOutput(file(passwords), file(passwords.map(() => "#")), passwords);

    const child = await startCommand(CSV);
    // csv-parse holds a row until the next one starts.
    child.stdin.write("name,password\nada,x\nbob,y\n");
    let output = "";
    while (!output.match(HASH)) output += await once(child.stdout, "data");
    child.kill();
  });
});
