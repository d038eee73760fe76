// Puts a hash in each kind of file, first as people do and then as the error advises.
import { expect } from "chai";
import { createPolicy } from "../../dist/node/passwords.mjs";
import { FROZEN } from "../passwords/frozen.js";
import { HASH_OF_A } from "../support/known.js";
import { refusal } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { inFreshProcess, scratchFolder, succeed } from "../support/process.js";
import { condaTool, fromMatrix } from "./support/tools.js";

// A salt's first character and its first dot or slash decide how much is left.
const SALTS = ["abcdefgh", "./cdefgh", "9bcdefgh", "abc/efgh"];
const HASHES = [...FROZEN, ...SALTS.map((salt) => `$2y$10$${salt}${HASH_OF_A.slice(15)}`)];

const lines = (values, line) => values.map((value, at) => line(`H${at}`, value)).join("\n");
const inOrder = (values, variables) => values.map((_, at) => variables[`H${at}`] ?? "");

async function byCompose(values) {
  const cwd = scratchFolder();
  const environment = lines(values, (name, value) => `      ${name}: ${value}`);
  writeFiles(cwd, {
    "compose.yaml": `services:\n  app:\n    image: x\n    environment:\n${environment}`,
  });
  const args = ["--project-name=test", "config", "--format=json"];
  const { stdout } = await succeed(condaTool("compose", "docker-compose"), args, { cwd });
  // It prints a Compose file, so each dollar sign that the container would get is doubled.
  const printed = inOrder(values, JSON.parse(stdout).services.app.environment);
  return printed.map((value) => value.split("$$").join("$"));
}

const byLoader = (load) => async (values) => {
  const folder = scratchFolder();
  writeFiles(folder, { ".env": lines(values, (name, value) => `${name}=${value}`) });
  const body = `async (require, folder) => (${load}, process.env)`;
  return inOrder(values, await inFreshProcess(body, { cwd: fromMatrix(), data: folder }));
};

const expand = (name) =>
  `require("${name}").expand(require("dotenv").config({ path: folder + "/.env", quiet: true }))`;

const DOUBLE = [/In compose\.yaml, double each dollar sign/, "$$"];
const ESCAPE = [/\.env file for Next\.js or dotenv-expand, put a backslash before each/, "\\$"];

const READERS = {
  "Compose, in compose.yaml": [byCompose, ...DOUBLE],
  "@next/env": [byLoader(`require("@next/env").loadEnvConfig(folder)`), ...ESCAPE],
  "dotenv-expand 12": [byLoader(expand("dotenv-expand-12")), ...ESCAPE],
  "the latest dotenv-expand": [byLoader(expand("dotenv-expand")), ...ESCAPE],
};

describe("a hash in a config file", () => {
  const policy = createPolicy({ cost: 4 });
  const quoted = (text) => `'${text}'`;

  for (const [name, [read, advice, escaped]] of Object.entries(READERS)) {
    it(`${name}: single quotes fail, and the error's advice works`, async () => {
      const eaten = (await read(HASHES.map(quoted))).filter((left) => !HASHES.includes(left));
      expect(eaten.length).to.be.above(HASHES.length / 2);
      for (const left of eaten) {
        const { code, message } = await refusal(policy.verify("a", left));
        expect(code, left).to.equal(left ? "ERR_STORED_DOLLARS_EATEN" : "ERR_STORED_EMPTY");
        expect(message).to.match(advice);
      }
      const mended = HASHES.map((hash) => hash.split("$").join(escaped));
      expect(await read(mended.map(quoted))).to.eql(HASHES);
    });
  }
});
