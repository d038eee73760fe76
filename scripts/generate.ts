// The first step of the build: writes every constant that would otherwise be a pasted blob.
import { writeFileSync } from "node:fs";
import { TABLE_WORDS } from "../src/bcrypt/state.js";
import { LANES, WASM_SHAPES, nameOf, type Shape } from "../src/kernel/forms.js";
import { VERSION, buildId } from "./identity.js";
import { assemble } from "./kernel/assemble.js";
import { jsLoopsText } from "./kernel/js.js";
import { range } from "./kernel/template.js";
import { moduleText } from "./kernel/wat.js";
import { piWords } from "./pi.js";

const WORDS_PER_LINE = 8;
const BYTES_PER_LINE = 48;

function write(path: string, code: string): void {
  writeFileSync(`src/${path}`, `// Written by scripts/generate.ts.\n\n${code}\n`);
}

function inLines(items: string[], perLine: number, separator: string): string {
  const starts = range(Math.ceil(items.length / perLine)).map((line) => line * perLine);
  return starts.map((start) => items.slice(start, start + perLine).join(separator)).join("\n");
}

function hexOf(value: number, digits: number): string {
  return (value >>> 0).toString(16).padStart(digits, "0");
}

function piText(): string {
  const words = piWords(TABLE_WORDS).map((word) => `0x${hexOf(word, 8)},`);
  return `/** Blowfish's initial table: the fraction of pi, which in hex is 3.243f6a88 85a308d3 and so on. */
export const PI_WORDS: Int32Array = new Int32Array([
${inLines(words, WORDS_PER_LINE, " ")}
]);`;
}

async function hexText(shape: Shape): Promise<string> {
  const bytes = Array.from(await assemble(moduleText(shape)), (byte) => hexOf(byte, 2));
  return `// ${nameOf(shape)}\n\`\n${inLines(bytes, BYTES_PER_LINE, "")}\n\`,`;
}

async function wasmText(): Promise<string> {
  const modules = await Promise.all(WASM_SHAPES.map(hexText));
  return `/**
 * The WebAssembly kernel's forms, in hex. Each imports a memory that only they use, and nothing else.
 * To get the text of one, save its lines as form.hex, and run xxd and WABT's wasm2wat:
 *
 *     xxd -r -p form.hex form.wasm && wasm2wat form.wasm
 */
export const WASM_MODULES: readonly string[] = [
${modules.join("\n")}
];`;
}

async function checksumsText(): Promise<string> {
  // These need the other generated files, so they can be loaded only once those are written.
  const { checksums } = await import("../src/kernel/self-test.js");
  const { referenceKernel } = await import("../src/kernel/kernel.js");
  const expected = range(LANES).map((lane) => checksums(referenceKernel, lane)[0]);
  return `/** What the reference loop gives in the self-test, for each lane. */
export const SELF_TEST_CHECKSUMS: readonly number[] = [${expected.join(", ")}];`;
}

write("bcrypt/generated.ts", piText());
write(
  "support/generated.ts",
  `export const VERSION: string = "${VERSION}";
/** The version, and a hash of all that the build was made from. */
export const BUILD_ID: string = "${buildId()}";`,
);
write("kernel/modules.generated.ts", await wasmText());
write("kernel/generated.ts", `${await checksumsText()}\n\n${jsLoopsText()}`);
