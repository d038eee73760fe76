// Limits from environment variables, and warnings.
import { once } from "node:events";
import { expect } from "chai";
import { command } from "../support/command.js";
import { HASH_OF_A } from "../support/known.js";
import { installed } from "../support/packed.js";
import { scriptOf, start, succeed } from "../support/process.js";

const LIMITS = { BCRYPT_MAX_COST: " 5 ", BCRYPT_MAX_PENDING: "2", BCRYPT_TRUNCATION: "reject" };
const REFUSED = ["ERR_BCRYPT_MAX_COST", "ERR_BCRYPT_MAX_PENDING", "ERR_BCRYPT_TRUNCATION"];
const ALLOWED = ["done", "done", "done"];

/** Tries to pass each limit, once after each step. */
async function attempts(require, { entry = "bcrypt-shoal", steps = ["{}"] }) {
  const bcrypt = require(entry);
  const outcome = (call) =>
    call.then(
      () => "done",
      ({ code }) => code,
    );
  const results = [];
  for (const step of steps) {
    bcrypt.configure(new Function(`return ${step}`)());
    const dear = await outcome(bcrypt.hash("a", 6));
    const burst = await Promise.all([1, 2, 3].map(() => outcome(bcrypt.hash("a", 4))));
    results.push([dear, burst[2], await outcome(bcrypt.hash("a".repeat(73), 4))]);
  }
  return results;
}

async function outputOf(body, env, data = {}, flags = []) {
  const args = [...flags, "-e", scriptOf(body, data)];
  const { stdout, stderr } = await succeed(process.execPath, args, { cwd: await installed(), env });
  return { result: JSON.parse(stdout), stderr };
}

describe("limits from the environment", () => {
  for (const entry of ["bcrypt-shoal", "bcrypt-shoal/umd/index.js"]) {
    it(`hold with no change of code, in ${entry}`, async () => {
      expect(await outputOf(attempts, LIMITS, { entry })).to.eql({ result: [REFUSED], stderr: "" });
    });
  }

  it("give way to configure, and come back with undefined", async () => {
    const steps = [
      '{ maxCost: Infinity, maxPending: 3, truncation: "allow" }',
      "{ maxCost: undefined, maxPending: undefined, truncation: undefined }",
    ];
    expect((await outputOf(attempts, LIMITS, { steps })).result).to.eql([ALLOWED, REFUSED]);
  });

  it("may be set after the import and the first hash", async () => {
    const steps = ["{}", `Object.assign(process.env, ${JSON.stringify(LIMITS)}), {}`];
    expect((await outputOf(attempts, {}, { steps })).result).to.eql([ALLOWED, REFUSED]);
  });

  it("hold for the policy", async () => {
    const body = async (require) => {
      const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 6 });
      return [await policy.hash("a").catch(({ code }) => code), await policy.verify("a", null)];
    };
    expect((await outputOf(body, LIMITS)).result).to.eql(["ERR_MAX_COST", false]);
  });

  for (const value of ["0", "-1", "4.5", "1e1", "0x5", "5 6", "REJECT", "hunter2"]) {
    it(`are ignored with one warning each, when they are ${value}`, async () => {
      const env = Object.fromEntries(Object.keys(LIMITS).map((name) => [name, value]));
      const { result, stderr } = await outputOf(attempts, env, { steps: ["{}", "{}"] });
      expect(result).to.eql([ALLOWED, ALLOWED]);
      expect(stderr.match(/\w+(?= is ignored: it must be)/g)).to.have.members(Object.keys(LIMITS));
      expect(stderr).not.to.include("hunter2");
    });
  }

  it("may be empty or Infinity, with no warning", async () => {
    const env = { BCRYPT_MAX_COST: "Infinity", BCRYPT_MAX_PENDING: "", BCRYPT_TRUNCATION: " " };
    expect(await outputOf(attempts, env)).to.eql({ result: [ALLOWED], stderr: "" });
  });

  it("do not stop the command's own batches", async () => {
    const env = { BCRYPT_MAX_PENDING: "1" };
    const { code, stdout } = await command(["--lines", "4"], "a\n".repeat(20), env);
    expect(code).to.equal(0);
    expect(stdout).to.have.length(20 * (HASH_OF_A.length + 1));
  });
});

describe("rounds above 31", () => {
  const salts = async (require, rounds) => {
    const bcrypt = require("bcrypt-shoal");
    const portable = require("bcrypt-shoal/umd/index.js");
    const made = [
      bcrypt.genSaltSync(rounds),
      await bcrypt.genSalt(rounds),
      portable.genSaltSync(rounds),
    ];
    return made.map(bcrypt.getRounds);
  };

  it("are clamped, with one warning that does not quote them", async () => {
    const { result, stderr } = await outputOf(salts, {}, 500012);
    expect(result).to.eql([31, 31, 31]);
    expect(stderr.match(/Warning: bcrypt was given more than 31 rounds/g)).to.have.length(1);
    expect(stderr).not.to.include("500012");
  });

  it("give no warning at 31, below 4, or under --no-warnings", async () => {
    expect(await outputOf(salts, {}, 31)).to.eql({ result: [31, 31, 31], stderr: "" });
    expect(await outputOf(salts, {}, 1)).to.eql({ result: [4, 4, 4], stderr: "" });
    expect((await outputOf(salts, {}, 5000, ["--no-warnings"])).stderr).to.equal("");
  });

  for (const call of ["hash", "hashSync"]) {
    it(`warn before ${call} takes its days`, async () => {
      const source = `require("bcrypt-shoal").${call}("a", 5000)`;
      const child = start(process.execPath, ["-e", source], { cwd: await installed() });
      const [text] = await once(child.stderr, "data");
      child.kill("SIGKILL");
      expect(String(text)).to.include("takes days");
    });
  }
});
