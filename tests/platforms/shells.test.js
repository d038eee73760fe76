// The first steps as they are pasted. The matrix pastes the swap into every shell but cmd.exe.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import bcryptjs from "bcryptjs";
import { copyOfCheckout } from "../matrix/support/checkout.js";
import { SHELLS, paste } from "../matrix/support/shells.js";
import { swap } from "../matrix/support/swap.js";
import { withCommand } from "../support/command.js";
import { codeUnder } from "../support/docs.js";
import { SALT } from "../support/known.js";
import { installed, packageFolder, writeFiles } from "../support/packed.js";
import { scratchFolder, succeed } from "../support/process.js";
import { inCmd, windowsPath } from "./support/wine.js";
import { fromWork } from "./support/work.js";

const WINDOWS_NODE = fromWork("windows22");
const [HASHING, TESTING] = codeUnder("README.md", "Try it in a clone", "sh").split("\n");

function expectHashOfExample(output) {
  const hash = output.trim().split("\n").pop();
  expect(bcryptjs.compareSync("correct horse", hash), output).to.equal(true);
}

describe("the README's two commands, each in a fresh clone", function () {
  this.timeout(600_000);

  for (const shell of Object.keys(SHELLS)) {
    it(`hash a password and run the tests, in ${shell}`, async () => {
      expectHashOfExample(await paste(shell, HASHING, { cwd: await copyOfCheckout() }));

      // A few are enough here, since `.ci/run` runs them all.
      const env = { MOCHA_OPTIONS: "--grep packed --no-fail-zero" };
      expect(await paste(shell, TESTING, { cwd: await copyOfCheckout(), env })).to.match(
        /[1-9]\d* passing/,
      );
    });
  }
});

describe("cmd.exe", function () {
  this.timeout(600_000);

  /** Wine 8 cannot run npm's own wrapper, or reach a registry. So npm gets a plain one, and a cache. */
  async function shellIn(cwd, packages) {
    const [bin, cache] = [scratchFolder(), scratchFolder()];
    const npm = windowsPath(`${WINDOWS_NODE}/node_modules/npm/bin/npm-cli.js`);
    writeFiles(bin, { "npm.bat": `@node "${npm}" %*\r\n` });
    for (const name of packages) await succeed("npm", ["cache", "add", "--cache", cache, name]);
    const env = { npm_config_cache: windowsPath(cache), npm_config_offline: "true" };
    return async (lines) => {
      let output = "";
      for (const line of lines.split("\n")) {
        const { code, stdout, stderr } = await inCmd(line, {
          cwd,
          folders: [bin, WINDOWS_NODE],
          env,
        });
        expect(code, line + stderr).to.equal(0);
        output += stdout;
      }
      return output;
    };
  }

  // npm escapes arguments twice for a script that starts with a batch file, such as `npm` itself.
  it("hands the README's password to the command unchanged", async () => {
    // The built package stands for the clone, since the build's tools cannot be fetched.
    const cwd = scratchFolder();
    cpSync(await packageFolder(), cwd, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
    delete manifest.devDependencies;
    delete manifest.scripts.dependencies;
    writeFiles(cwd, { "package.json": manifest });
    const shell = await shellIn(cwd, []);
    await shell("npm install");
    expectHashOfExample(await shell(HASHING));
  });

  for (const [replaced, range, packages] of [
    ["bcryptjs", "^3.0.3", []],
    ["bcrypt", "^6.0.0", ["node-addon-api@8", "node-gyp-build@4"]],
  ]) {
    it(`swaps ${replaced} with npm's steps and goes back, and every login works`, async () => {
      const cwd = scratchFolder();
      const shell = await shellIn(cwd, [`${replaced}@${range}`, ...packages]);
      writeFiles(cwd, {
        "package.json": { dependencies: { [replaced]: range } },
        "hashes.json": [],
        "login.js": `const bcrypt = require("${replaced}");
          const hashes = [...require("./hashes.json"), bcrypt.hashSync("päss", 4)];
          require("fs").writeFileSync("hashes.json", JSON.stringify(hashes));
          const logins = hashes.filter((hash) => bcrypt.compareSync("päss", hash));
          console.log(bcrypt.status ? "ours" : "theirs", logins.length);`,
        // The addon runs from the binaries that it ships.
        ".npmrc": "ignore-scripts=true\n",
      });
      await shell("npm install");
      expect(await shell("node login.js")).to.equal("theirs 1\n");
      const { goBack } = await swap(cwd, "npm", shell, { replaced });
      expect(await shell("node login.js")).to.equal("ours 2\n");
      await goBack();
      expect(await shell("node login.js")).to.equal("theirs 3\n");
    });
  }
});

describe("the shells of Windows change a password as docs/command.md warns", () => {
  const hashOf = (password) => `${bcryptjs.hashSync(password, SALT)}\n`;

  it("cmd.exe keeps single quotes, and the space before a pipe", async () => {
    const options = { cwd: await installed(), folders: [WINDOWS_NODE] };
    const bcrypt = "node node_modules/bcrypt-shoal/bin/bcrypt";
    const LINES = {
      [`${bcrypt} 'secret' ${SALT}`]: "'secret'",
      [`${bcrypt} "secret" ${SALT}`]: "secret",
      [`echo secret | ${bcrypt} --stdin ${SALT} --force`]: "secret ",
      [`echo secret| ${bcrypt} --stdin ${SALT}`]: "secret",
    };
    for (const [line, password] of Object.entries(LINES)) {
      expect((await inCmd(line, options)).stdout, line).to.equal(hashOf(password));
    }
    const { stderr } = await inCmd(`echo secret | ${bcrypt} --stdin ${SALT}`, options);
    expect(stderr).to.include("spaces around");
  });

  it("PowerShell 5.1 drops double quotes, and pipes text as ASCII", async () => {
    const options = { env: await withCommand() };
    const pipe = `'päss' | bcrypt --stdin '${SALT}'`;
    const LINES = {
      [`bcrypt 'a"b"' '${SALT}'`]: "ab",
      // This is the default of 5.1.
      [`$OutputEncoding = [Text.Encoding]::ASCII; ${pipe}`]: "p?ss",
    };
    for (const [line, password] of Object.entries(LINES)) {
      expect(await paste("PowerShell", line, options), line).to.equal(hashOf(password));
    }
  });
});
