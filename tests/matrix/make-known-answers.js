// Writes tests/known-answers.json from the real programs, so that a clone needs none of them.
import { writeFileSync } from "node:fs";
import { fromRoot } from "../support/paths.js";
import { BCRYPT_WRITERS, WRITERS } from "./support/writers.js";

// The lengths pass bcrypt's 72 bytes, and the blocks of MD5 and of SHA-512.
const FOR_ALL = ["a", `päss €😀 '"<&>\\ $1`, "a long passphrase, ".repeat(8).trim()];
const FOR_BCRYPT = [
  ...FOR_ALL,
  ...[71, 72, 73].map((length) => "0123456789".repeat(8).slice(0, length)),
];

async function answersFrom(writers, passwords) {
  const answers = [];
  for (const [format, programs] of Object.entries(writers)) {
    for (const [program, write] of Object.entries(programs)) {
      for (const password of passwords) {
        answers.push({ format, program, password, hash: await write(password) });
      }
    }
  }
  return answers;
}

const answers = [
  ...(await answersFrom(BCRYPT_WRITERS, FOR_BCRYPT)),
  ...(await answersFrom(WRITERS, FOR_ALL)),
];
const lines = answers.map((answer) => `  ${JSON.stringify(answer)}`);
writeFileSync(fromRoot("tests/known-answers.json"), `[\n${lines.join(",\n")}\n]\n`);
