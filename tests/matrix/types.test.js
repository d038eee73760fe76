import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { installed, installedAsAddon, writeFiles } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { run, scratchFolder, succeed } from "../support/process.js";

const RESOLUTIONS = {
  node16: "--moduleResolution node16 --module node16",
  bundler: "--moduleResolution bundler --module preserve",
  node10: "--moduleResolution node10 --module commonjs --ignoreDeprecations 6.0",
};

const TSC = fromRoot("node_modules/typescript/bin/tsc");
const argsOf = (more) => [TSC, ...`--strict --noEmit --lib es2020 ${more}`.split(" ")];

// Each file holds lines that must compile, and marked lines that must not.
function compile(cwd, more) {
  cpSync(fromRoot("tests/matrix/types"), cwd, { recursive: true });
  return succeed(process.execPath, argsOf(more), { cwd });
}

describe("the packed types, with neither Node's nor the DOM's", () => {
  const FILES = {
    node16: "import.mts require.cts",
    bundler: "import.mts require.cts global.ts",
    node10: "require.cts global.ts",
  };
  for (const [name, files] of Object.entries(FILES)) {
    it(`compile under ${name} resolution`, async () =>
      compile(await installed(), `${RESOLUTIONS[name]} ${files}`));
  }

  it("say what is wrong with an impossible cost", async () => {
    const cwd = await installed();
    writeFiles(cwd, {
      "costs.mts": `import { createPolicy, type Cost } from "bcrypt-shoal/passwords";
        import { cryptRaw, makeSalt } from "bcrypt-shoal/raw";
        export const generic = <Given extends Cost>(cost: Given) => createPolicy({ cost });
        createPolicy({ cost: 3 });
        makeSalt({ cost: 4.5, from: "a" });
        cryptRaw(32, new Uint8Array(16), new Uint8Array(1));`,
    });
    const { stdout } = await run(process.execPath, argsOf(`${RESOLUTIONS.node16} costs.mts`), {
      cwd,
    });
    const errors = stdout.match(/^costs.*/gm);
    expect(errors).to.have.length(3);
    for (const error of errors) expect(error).to.include("CostMustBeAWholeNumberFrom4To31");
  });
});

describe("code for the types that we replace", () => {
  const tool = (name) => fromRoot("node_modules", name);

  /** A folder with Node's types, and each of `packages` under its key. */
  function projectWith(packages) {
    const cwd = scratchFolder();
    for (const [name, target] of Object.entries({
      "@types/node": tool("@types/node"),
      ...packages,
    })) {
      const path = join(cwd, "node_modules", name);
      mkdirSync(dirname(path), { recursive: true });
      symlinkSync(target, path);
    }
    return cwd;
  }

  const FOR_BCRYPTJS = "--skipLibCheck --types node";
  // No `--types`: Node's globals must come with the package's types, as they do with the addon's.
  const FOR_ADDON = "--skipLibCheck as-addon.cts";

  it("compiles against those types, so it is what users may have written", async () => {
    const older = projectWith({
      "@types/bcrypt": tool("@types/bcrypt"),
      "@types/bcryptjs": tool("types-bcryptjs-2"),
    });
    await compile(older, `${RESOLUTIONS.node16} ${FOR_ADDON} as-bcryptjs-2.cts`);
    const newer = projectWith({ bcryptjs: tool("bcryptjs") });
    await compile(newer, `${RESOLUTIONS.node16} ${FOR_BCRYPTJS} as-bcryptjs-3.cts`);
  });

  for (const [name, resolution] of Object.entries(RESOLUTIONS)) {
    it(`compiles against ours under ${name} resolution`, async () => {
      const cwd = projectWith({ bcryptjs: join(await installed(), "node_modules/bcrypt-shoal") });
      const addon = join(await installedAsAddon(), "node_modules/bcrypt");
      cpSync(addon, join(cwd, "node_modules/bcrypt"), { recursive: true });
      await compile(cwd, `${resolution} ${FOR_ADDON}`);
      await compile(cwd, `${resolution} ${FOR_BCRYPTJS} as-bcryptjs-2.cts as-bcryptjs-3.cts`);
    });
  }
});
