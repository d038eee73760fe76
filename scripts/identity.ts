// What a build is made from.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";

const SETTINGS = ["package.json", "package-lock.json", "rollup.config.mjs", "tsconfig.json"];

export const VERSION: string = JSON.parse(readFileSync("package.json", "utf8")).version;

function sourcesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const paths = names.map((name) => `${folder}/${name.replaceAll("\\", "/")}`);
  return paths.filter((path) => /\.[jt]s$/.test(path) && !path.endsWith("generated.ts"));
}

/** The same for the same sources on any machine, and different for any others. */
export function buildId(): string {
  const paths = [...sourcesIn("src"), ...sourcesIn("scripts"), ...SETTINGS];
  const hash = createHash("sha256");
  for (const path of paths.sort()) hash.update(`${path}\0${readFileSync(path, "utf8")}\0`);
  return `${VERSION}+${hash.digest("hex").slice(0, 16)}`;
}
