// The first step of the build: writes every constant that would otherwise be a pasted blob.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { TABLE_WORDS } from "../src/kernel/kernel.js";
import { LANES } from "../src/kernel/lanes.js";
import { referenceKernel } from "../src/kernel/reference.js";
import { checksums } from "../src/kernel/self-test.js";
import { assemble } from "./kernel/assemble.js";
import { jsFormsText } from "./kernel/js.js";
import { packModule, packWords } from "./kernel/pack.js";
import { piWords } from "./kernel/pi.js";
import { range } from "./kernel/template.js";
import { kernelText } from "./kernel/wat.js";

const HEADER = "// Written by scripts/generate.ts.";
const IDENTITY = "src/support/generated.ts";

function writeKernels(wasm: Uint8Array): void {
  const expected = range(LANES).map((lane) => checksums(referenceKernel, 1, lane)[0]);
  writeFileSync(
    "src/kernel/generated.ts",
    `${HEADER}
export const PI_PACKED: string = ${JSON.stringify(packWords(piWords(TABLE_WORDS)))};
export const WASM_PACKED: [string, number][] = ${JSON.stringify(packModule(wasm))};
export const SELF_TEST_CHECKSUMS: readonly number[] = [${expected.join(",")}];
${jsFormsText()}
`,
  );
}

/** The same for the same sources on any machine, and different for any others. */
function buildId(version: string): string {
  const names = readdirSync("src", { recursive: true, encoding: "utf8" });
  const paths = names.map((name) => `src/${name.replaceAll("\\", "/")}`);
  const sources = paths.filter((path) => path.endsWith(".ts") && path !== IDENTITY);
  const hash = createHash("sha256");
  for (const path of [...sources.sort(), "rollup.config.mjs"]) {
    hash.update(`${path}\0${readFileSync(path, "utf8")}\0`);
  }
  return `${version}+${hash.digest("hex").slice(0, 16)}`;
}

function writeIdentity(): void {
  const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
  writeFileSync(
    IDENTITY,
    `${HEADER}
export const VERSION: string = "${version}";
export const BUILD_ID: string = "${buildId(version)}";
`,
  );
}

writeKernels(await assemble(kernelText()));
writeIdentity();
