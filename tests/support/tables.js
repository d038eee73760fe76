// Made-up tables for --lines, and what the command must do with them.
import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import { commandOnFile } from "./command.js";
import { digest } from "./rows.js";

export const LINES = ["--lines", "4"];
export const CSV = [...LINES, "--csv", "password"];
export const HASH = /\$2b\$04\$[./\w]{53}/g;
export const MD5 = digest("md5", "hunter2", "hex");

export const quoted = (value) => `"${value.replaceAll('"', '""')}"`;
export const asLines = (values) => values.map((value) => `${value}\n`).join("");
/** No sample holds a tilde, so none needs quotes. */
export const asCsv = (cells) =>
  asLines(["sep=~", "id~password", ...cells.map((cell) => `1~${cell}`)]);

/** Reads the findings that the command has listed. */
export function findingsIn(stderr) {
  const listed = stderr.matchAll(
    /^bcrypt: [^:]+: (.*)\n {2}Found in (\d+) rows?: (.*)\n(?: {2}(.*))?/gm,
  );
  return [...listed].map(([, cause, count, places, withForce]) => ({
    cause,
    count: Number(count),
    places,
    withForce,
  }));
}

export async function expectHashed(args, input, passwords) {
  const { code, stdout, stderr } = await commandOnFile(args, input);
  expect([code, stderr], String(input)).to.eql([0, ""]);
  const opened = stdout.match(HASH).map((hash, at) => bcrypt.compareSync(passwords[at], hash));
  expect(opened, String(input)).to.eql(passwords.map(() => true));
}

/** The file must stop with `count` rows of this cause and no others, and nothing may be written. */
export async function expectStopped(args, input, cause, count = 1) {
  const { code, stdout, stderr } = await commandOnFile(args, input);
  const found = findingsIn(stderr).filter((finding) => cause.test(finding.cause));
  const sum = found.reduce((total, finding) => total + finding.count, 0);
  expect({ code, stdout, sum }, `${input}\n${stderr}`).to.eql({ code: 2, stdout: "", sum: count });
  expect(stderr).to.include(`because of ${count} row`).and.not.include("hunter2");
  return { found, stderr };
}
