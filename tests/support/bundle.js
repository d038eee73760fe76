import { build } from "esbuild";
import { ROOT } from "./paths.js";

/** The kilobytes of a package's main entry, bundled and minified for "node" or "browser". */
export async function bundleKb(name, platform) {
  const stdin = { contents: `export { default } from "${name}";`, resolveDir: ROOT };
  const options = { bundle: true, minify: true, format: "esm", write: false };
  const { outputFiles } = await build({ stdin, platform, ...options });
  return outputFiles[0].contents.length / 1000;
}
