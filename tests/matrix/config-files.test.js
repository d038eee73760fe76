// Puts a hash in each kind of file, first as people do and then as the error advises.
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { createPolicy } from "../../dist/built-by-npm-ci-in-the-clone/passwords.mjs";
import { FROZEN } from "../passwords/frozen.js";
import { command } from "../support/command.js";
import { HASH_OF_A } from "../support/known.js";
import { refusal } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { inFreshProcess, scratchFolder, succeed } from "../support/process.js";
import { OFFLINE, condaTool, fromMatrix, tool } from "./support/tools.js";

// A salt's first character and its first dot or slash decide how much is left.
const SALTS = ["abcdefgh", "./cdefgh", "9bcdefgh", "abc/efgh"];
const HASHES = [...FROZEN, ...SALTS.map((salt) => `$2y$10$${salt}${HASH_OF_A.slice(15)}`)];

const lines = (values, line) => values.map((value, at) => line(`H${at}`, value)).join("\n");
const inOrder = (values, variables) => values.map((_, at) => variables[`H${at}`] ?? "");

async function composeConfig(service, files = {}) {
  const cwd = scratchFolder();
  writeFiles(cwd, { ...files, "compose.yaml": `services:\n  app:\n    image: x\n${service}` });
  const args = ["--project-name=test", "config", "--format=json"];
  const { stdout } = await succeed(condaTool("compose", "docker-compose"), args, { cwd });
  // It prints a Compose file, so each dollar sign that the container would get is doubled.
  return JSON.parse(stdout.split("$$").join("$")).services.app.environment;
}

async function byCompose(values) {
  const environment = lines(values, (name, value) => `      ${name}: ${value}`);
  return inOrder(values, await composeConfig(`    environment:\n${environment}`));
}

async function byComposeEnvFile(values) {
  const files = { "app.env": lines(values, (name, value) => `${name}=${value}`) };
  return inOrder(values, await composeConfig("    env_file: app.env", files));
}

const byLoader = (load) => async (values) => {
  const folder = scratchFolder();
  writeFiles(folder, { ".env": lines(values, (name, value) => `${name}=${value}`) });
  const body = `async (require, folder) => (${load}, process.env)`;
  return inOrder(values, await inFreshProcess(body, { cwd: fromMatrix(), data: folder }));
};

const byRuntime =
  (program, ...flags) =>
  async (values) => {
    const cwd = scratchFolder();
    writeFiles(cwd, {
      ".env": lines(values, (name, value) => `${name}=${value}`),
      "print.mjs": 'import { env } from "node:process"; console.log(JSON.stringify({ ...env }));',
    });
    const { stdout } = await succeed(program, [...flags, "print.mjs"], { cwd, env: OFFLINE });
    return inOrder(values, JSON.parse(stdout));
  };

const byDeno = (program) => byRuntime(program, "run", "--allow-env", "--env-file");

const expand = (name) =>
  `require("${name}").expand(require("dotenv").config({ path: folder + "/.env", quiet: true }))`;

const bare = (text) => text;
const quoted = (text) => `'${text}'`;

const DOUBLE = [/In compose\.yaml, double each dollar sign/, "$$"];
const ESCAPE = [
  /\.env file for Next\.js, dotenv-expand, Bun or Deno, put a backslash before each/,
  "\\$",
];

const READERS = {
  "Compose, in compose.yaml": [byCompose, ...DOUBLE],
  "@next/env": [byLoader(`require("@next/env").loadEnvConfig(folder)`), ...ESCAPE],
  "dotenv-expand 12": [byLoader(expand("dotenv-expand-12")), ...ESCAPE],
  "the latest dotenv-expand": [byLoader(expand("dotenv-expand")), ...ESCAPE],
  Bun: [byRuntime(tool("bun")), ...ESCAPE],
  // Deno expands nothing in single quotes, and so takes off no backslash there.
  Deno: [byDeno(tool("deno")), ...ESCAPE, bare],
};

describe("a hash in a config file", () => {
  const policy = createPolicy({ cost: 4 });

  for (const [name, [read, advice, escaped, spell = quoted]] of Object.entries(READERS)) {
    it(`${name}: a ${spell.name} hash is eaten, and the error's advice works`, async () => {
      const eaten = (await read(HASHES.map(spell))).filter((left) => !HASHES.includes(left));
      expect(eaten.length).to.be.above(HASHES.length / 2);
      for (const left of eaten) {
        const { code, message } = await refusal(policy.verify("a", left));
        expect(code, left).to.equal(left ? "ERR_STORED_DOLLARS_EATEN" : "ERR_STORED_EMPTY");
        if (left) expect(message).to.match(advice);
      }
      const mended = HASHES.map((hash) => hash.split("$").join(escaped));
      expect(await read(mended.map(spell))).to.eql(HASHES);
    });
  }
});

describe("bcrypt --escape", () => {
  const inQuotes = (text) => `"${text}"`;
  const CASES = [
    ["Compose, in an env_file", byComposeEnvFile, "compose"],
    ["Deno 2.3", byDeno(condaTool("deno2.3", "deno")), "dotenv"],
    ["Deno 1", byDeno(condaTool("deno1", "deno")), "dotenv"],
    ...Object.entries(READERS).map(([name, [read]]) => [
      name,
      read,
      read === byCompose ? "compose" : "dotenv",
    ]),
  ];

  for (const [name, read, file] of CASES) {
    it(`${file} survives ${name}, bare or in double quotes`, async () => {
      const hashes = HASHES.slice(-SALTS.length).map((hash) => bcryptjs.hashSync("a", hash));
      const calls = hashes.map((hash) => command(["--stdin", hash, "--escape", file], "a"));
      // A wrapped hash has a name after its first dollar sign, and a comma.
      const wrapped = FROZEN.find((hash) => hash.startsWith("$wrap1"));
      calls.push(command(["--escape", file, wrapped]));
      const printed = (await Promise.all(calls)).map(({ stdout }) => stdout.trim());
      for (const spell of [bare, inQuotes]) {
        expect(await read(printed.map(spell))).to.eql([...hashes, wrapped]);
      }
    });
  }

  it("is not needed, and not undone, by dotenv alone or by node --env-file", async () => {
    const values = [HASH_OF_A, HASH_OF_A.split("$").join("\\$")];
    const loaders = [
      'require("dotenv").config({ path: folder + "/.env", quiet: true })',
      'process.loadEnvFile(folder + "/.env")',
    ];
    for (const load of loaders) expect(await byLoader(load)(values)).to.eql(values);
  });
});
