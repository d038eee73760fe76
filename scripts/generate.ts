// The first step of the build: writes every constant that would otherwise be a pasted blob.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { jsKernel } from "../src/kernel/js.js";
import { TABLE_WORDS } from "../src/kernel/kernel.js";
import { checksums } from "../src/kernel/self-test.js";
import { LANES } from "../src/kernel/wasm-layout.js";
import { assemble } from "./kernel/assemble.js";
import { piWords } from "./kernel/pi.js";
import { kernelText } from "./kernel/wat.js";

const HEADER = "// Written by scripts/generate.ts.";
const IDENTITY = "src/support/generated.ts";

function hexOf(word: number): string {
  return (word >>> 0).toString(16).padStart(8, "0");
}

function writeTables(wasm: Uint8Array): void {
  const expected = Array.from({ length: LANES }, (_, lane) => checksums(jsKernel, 1, lane)[0]);
  writeFileSync(
    "src/kernel/generated.ts",
    `${HEADER}
export const PI_HEX: string = "${piWords(TABLE_WORDS).map(hexOf).join("")}";
export const WASM_HEX: string = "${Buffer.from(wasm).toString("hex")}";
export const SELF_TEST_CHECKSUMS: readonly number[] = [${expected.join(",")}];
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

writeTables(await assemble(kernelText()));
writeIdentity();
