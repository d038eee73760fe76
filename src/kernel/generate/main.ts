// The first step of the build: writes every constant that would otherwise be a pasted blob.
import { writeFileSync } from "node:fs";
import { TABLE_WORDS } from "../kernel.js";
import { plainKernel } from "../plain.js";
import { checksums } from "../self-test.js";
import { LANES } from "../wasm-layout.js";
import { assemble } from "./assemble.js";
import { piWords } from "./pi.js";
import { kernelText } from "./wat.js";

void assemble(kernelText()).then((wasm) => {
  const expected = Array.from({ length: LANES }, (_, lane) => checksums(plainKernel, 1, lane)[0]);
  writeFileSync(
    new URL("../generated.ts", import.meta.url),
    `// Written by generate/main.ts.
export const PI_WORDS: readonly number[] = [${piWords(TABLE_WORDS).join(",")}];
export const WASM_HEX: string = "${Buffer.from(wasm).toString("hex")}";
export const SELF_TEST_CHECKSUMS: readonly number[] = [${expected.join(",")}];
`,
  );
});
