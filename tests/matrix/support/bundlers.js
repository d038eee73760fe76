// Each bundler with no setting but its target and minifying.
import { copyFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import nodeResolve from "@rollup/plugin-node-resolve";
import terser from "@rollup/plugin-terser";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { scratchFolder, succeed } from "../../support/process.js";

/** Each bundles `entry` into `file`, under out/ beside the entry, and resolves to its warnings. */
export const BUNDLERS = {
  async webpack(entry, platform, file) {
    const config = {
      mode: "production",
      target: platform === "node" ? "node" : "web",
      context: dirname(entry),
      entry,
      output: { path: join(dirname(entry), "out"), filename: file },
    };
    const stats = await new Promise((resolve, reject) =>
      webpack(config, (error, result) => (error ? reject(error) : resolve(result))),
    );
    return [...stats.compilation.errors, ...stats.compilation.warnings].map(String);
  },

  async Vite(entry, platform, file) {
    const warnings = [];
    const warn = (text) => warnings.push(text);
    const hadNodeEnv = "NODE_ENV" in process.env;
    await vite.build({
      root: dirname(entry),
      configFile: false,
      logLevel: "warn",
      customLogger: { ...vite.createLogger("silent"), warn, warnOnce: warn, error: warn },
      ssr: { noExternal: true }, // Or it would leave us out of the bundle.
      build: {
        ssr: platform === "node",
        minify: true,
        outDir: "out",
        emptyOutDir: false,
        rolldownOptions: { input: entry, output: { entryFileNames: file } },
      },
    });
    // Vite sets it to production, and later tests' installs would then skip development tools.
    if (!hadNodeEnv) delete process.env.NODE_ENV;
    return warnings;
  },

  async esbuild(entry, platform, file) {
    const options = { bundle: true, minify: true, logLevel: "silent", platform };
    const { warnings } = await esbuild.build({
      entryPoints: [entry],
      outfile: join(dirname(entry), "out", file),
      ...options,
    });
    return warnings;
  },

  async rollup(entry, platform, file) {
    const warnings = [];
    const target = platform === "node" ? { exportConditions: ["node"] } : { browser: true };
    const onwarn = ({ message }) => warnings.push(message);
    const bundle = await rollup({ input: entry, plugins: [nodeResolve(target), terser()], onwarn });
    await bundle.write({ file: join(dirname(entry), "out", file) });
    return warnings;
  },
};

/** The name under which Node runs what this bundler writes for it. */
export const nodeFileOf = (name) => `${name}.${/webpack|esbuild/.test(name) ? "cjs" : "mjs"}`;

/** Runs a bundle alone in a folder, so that it can load nothing else. Resolves to its JSON. */
export async function runAlone(bundle) {
  const cwd = scratchFolder();
  copyFileSync(bundle, join(cwd, basename(bundle)));
  return JSON.parse((await succeed(process.execPath, [basename(bundle)], { cwd })).stdout);
}
