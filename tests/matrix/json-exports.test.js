// Made-up exports in the shapes that other systems write, and the real jq.
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { command, inShell, savedForms } from "../support/command.js";
import { blocksIn, readPage } from "../support/docs.js";
import { HASH_OF_A } from "../support/known.js";
import { times } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { scratchFolder } from "../support/process.js";

const COUNT = 40;
const users = (fields) => times(COUNT, (id) => ({ id, name: "Doe, Jo", ...fields(id) }));
const jsonLines = (list) => list.map((each) => JSON.stringify(each)).join("\n");

const hashed = [...users(() => ({ passwordHash: HASH_OF_A })), { id: "social" }];
const EXPORTS = {
  "JSON Lines": jsonLines(hashed),
  "a list on one line": JSON.stringify(hashed),
  "a list of over 1 MiB on one line": JSON.stringify([...hashed, "x".repeat(2 ** 20)]),
  "an indented list": JSON.stringify(hashed, null, 2),
  "a list in an object": JSON.stringify({ users: hashed }, null, 2),
};

const credentials = [
  { type: "otp", secretData: JSON.stringify({ value: "hunter2" }) },
  { type: "password", secretData: JSON.stringify({ value: HASH_OF_A, salt: "" }) },
];
const KEYCLOAK = JSON.stringify({ realm: "a", users: users(() => ({ credentials })) }, null, 2);
const CLEAR = jsonLines(users((id) => ({ password: `hunter2 "${id}"` })));

async function withExport(text, line) {
  const cwd = scratchFolder();
  writeFiles(cwd, { "export.json": text });
  const { code, stdout, stderr } = await inShell(`set -o pipefail; ${line}`, { cwd });
  expect([code, stderr], line).to.eql([0, ""]);
  return stdout;
}

/** The line that the command shows, having said that the input is JSON and not CSV. */
async function advisedLine(args, input) {
  const { stderr } = await command(args, input);
  expect(stderr).to.match(/^bcrypt: (warning: t|Line 1: T)he input is JSON/);
  expect(stderr).not.to.match(/like CSV|hunter2/);
  return /jq .*/.exec(stderr)[0];
}

describe("an export in JSON", () => {
  const [reportLine, keycloakLine, csvLine] = blocksIn(readPage("docs/command.md"))
    .filter(({ heading }) => heading === "JSON exports")
    .map(({ code }) => code.trim());

  for (const [name, text] of Object.entries(EXPORTS)) {
    it(`is named, and the manual's jq line feeds it: ${name}`, async () => {
      for (const input of Object.values(savedForms(text.split("\n")))) {
        expect(await advisedLine(["--report"], input)).to.equal(reportLine);
      }
      expect(await advisedLine(["--report", "--csv", "passwordHash"], text)).to.equal(reportLine);
      expect(await withExport(text, reportLine)).to.include(`bcrypt: ${COUNT}\n`);
    });
  }

  it("is fed from Keycloak's JSON within JSON", async () => {
    expect(await advisedLine(["--report"], KEYCLOAK)).to.equal(reportLine);
    expect(await withExport(KEYCLOAK, keycloakLine)).to.include(`bcrypt: ${COUNT}\n`);
  });

  it("has its passwords hashed, alone or beside their ids", async () => {
    const line = await advisedLine(["--lines", "4"], CLEAR);
    const hashes = (await withExport(CLEAR, `${line} 4`)).trimEnd().split("\n");
    const csv = await withExport(CLEAR, csvLine.replace(" 12", " 4").replace(/ > .*/, ""));
    const rows = [...csv.matchAll(/^(\d+),"(.+)"$/gm)];
    expect([hashes.length, rows.length]).to.eql([COUNT, COUNT]);
    for (const [, id, hash] of rows) {
      const opens = (each) => bcryptjs.compareSync(`hunter2 "${id}"`, each);
      expect([opens(hash), opens(hashes[id])]).to.eql([true, true]);
    }
  });

  it("gets no hash for a placeholder, though the manual's line puts it in quotes", async () => {
    const cwd = scratchFolder();
    writeFiles(cwd, { "export.json": jsonLines([{ id: 1, password: "*" }]) });
    const line = csvLine.replace(/ > .*/, "");
    const [stopped, forced] = [
      await inShell(line, { cwd }),
      await inShell(`${line} --force`, { cwd }),
    ];
    expect(stopped).to.include({ code: 2, stdout: '"id","password"\n' });
    expect(forced).to.include({ code: 0, stdout: '"id","password"\n1,"*"\n' });
  });

  it("is not seen in hashes or passwords that start with a bracket", async () => {
    for (const input of [`{bcrypt}${HASH_OF_A}`, "{hunter2}", "[hunter2]", '{"hunter2']) {
      expect((await command(["--report"], input)).stderr).to.equal("");
    }
  });
});
