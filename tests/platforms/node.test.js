// The suites and the command, on Node for other systems and processors.
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { APP, BY_IMPORT, BY_REQUIRE, appWith } from "../matrix/support/app.js";
import { HASH_OF_A, SALT } from "../support/known.js";
import { writeFiles } from "../support/packed.js";
import { run } from "../support/process.js";
import { inCmd } from "./support/wine.js";
import { fromWork } from "./support/work.js";

const underWine = (folder) => (args, input) => {
  const call = `node ${args.join(" ")}`;
  const options = { cwd: APP, folders: [fromWork(folder)] };
  if (input === undefined) return inCmd(call, options);
  writeFiles(APP, { "input.txt": input });
  // Wine's own `|` goes through a file, so Node makes the pipe.
  return inCmd(`node piped.cjs ${args.join(" ")}`, options);
};

const PIPED = `const input = require("fs").readFileSync("input.txt");
  const result = require("child_process").spawnSync(process.execPath, process.argv.slice(2), { input });
  process.stdout.write(result.stdout);
  process.stderr.write(result.stderr);
  process.exitCode = result.status;`;

const underQemu =
  (folder, processor, ...flags) =>
  (args, input) => {
    const root = fromWork(folder);
    const libraries = ["lib", "usr/lib"].map((path) => `${root}/${path}/${processor}-linux-gnu`);
    const qemu = [...flags, "-L", root, "-E", `LD_LIBRARY_PATH=${libraries.join(":")}`];
    return run(`qemu-${processor}`, [...qemu, `${root}/usr/bin/node`, ...args], {
      cwd: APP,
      input,
    });
  };

const PLATFORMS = {
  "Windows with Node 22": { node: underWine("windows22"), is: "win32 x64 LE", kernel: "wasm" },
  "Windows with Node 18": { node: underWine("windows18"), is: "win32 x64 LE", kernel: "wasm" },
  // qemu's default processor has pointer authentication, which is slow to emulate.
  arm64: {
    node: underQemu("arm64", "aarch64", "-cpu", "cortex-a72"),
    is: "linux arm64 LE",
    kernel: "wasm",
  },
  // WebAssembly's memory is little-endian and typed arrays are not, which the self-test notices.
  s390x: { node: underQemu("s390x", "s390x"), is: "linux s390x BE", kernel: "js" },
};

for (const [name, { node, is, kernel }] of Object.entries(PLATFORMS)) {
  describe(name, function () {
    this.timeout(600_000);
    before(() => appWith({ "piped.cjs": PIPED }));

    async function outputOf(file, source) {
      await appWith({ [file]: source });
      const { code, stdout, stderr } = await node([file]);
      expect({ code, stderr }).to.eql({ code: 0, stderr: "" });
      return stdout.trim();
    }

    it("is that platform", async () => {
      const source = 'console.log(process.platform, process.arch, require("os").endianness());';
      expect(await outputOf("platform.cjs", source)).to.equal(is);
    });

    it(`passes every suite, on threads and the kernel "${kernel}"`, async () => {
      const report = JSON.parse(await outputOf("import.js", BY_IMPORT));
      expect(report).to.eql({ kernel, threaded: true, md5: true });
    });

    it("passes through require", async () => {
      expect(JSON.parse(await outputOf("require.cjs", BY_REQUIRE))).to.eql({
        kernel,
        threaded: true,
      });
    });

    const command = (args, input) => node(["node_modules/bcrypt-shoal/bin/bcrypt", ...args], input);

    it("runs the command's modes, with their exit codes", async () => {
      const CALLS = [
        [["a", SALT], undefined, 0, HASH_OF_A],
        [["--stdin", SALT], "a\r\n", 0, HASH_OF_A],
        [["--verify", HASH_OF_A], "a", 0, ""],
        [["--verify", HASH_OF_A], "b", 1, ""],
        [["--inspect", HASH_OF_A], undefined, 0, "cost: 4"],
        [["--report"], HASH_OF_A, 0, "bcrypt: 1"],
      ];
      for (const [args, input, code, output] of CALLS) {
        const result = await command(args, input);
        expect(result, args[0]).to.include({ code, stderr: "" });
        expect(result.stdout, args[0]).to.include(output);
      }
      expect((await command(["--verify", "damaged"], "a")).code).to.equal(2);
    });

    it("hashes lines and a CSV column as bcryptjs would", async () => {
      const passwords = ["päss 🐴", "a", "b", "c", "d", "e"];
      const tables = [
        [[], passwords],
        [
          ["--csv", "password"],
          ["name,password", ...passwords.map((text) => `Zoë,${text}`)],
        ],
      ];
      for (const [flags, lines] of tables) {
        const { stdout } = await command(["--lines", "4", ...flags], lines.join("\r\n"));
        const hashes = stdout.match(/\$2b\$.{56}/g);
        const answers = hashes.map((hash, at) => bcryptjs.compareSync(passwords[at], hash));
        expect(answers).to.eql(passwords.map(() => true));
      }
    });
  });
}
