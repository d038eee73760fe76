import { join } from "node:path";
import babel from "@babel/core";
import * as esbuild from "esbuild";
import { writeFiles } from "../../support/packed.js";
import { scratchFolder, succeed } from "../../support/process.js";
import { fromMatrix } from "./tools.js";

/** Bundles a program as React Native does, and resolves to what it prints. */
export async function runInHermes(entry, platform = "neutral") {
  const { outputFiles } = await esbuild.build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: "iife",
    platform,
    conditions: ["react-native"],
  });
  // React Native puts dependencies through its preset too.
  const presets = [["module:@react-native/babel-preset", { enableBabelRuntime: false }]];
  const { code } = babel.transformSync(outputFiles[0].text, {
    filename: "hermes.js",
    cwd: fromMatrix(),
    presets,
  });
  const folder = scratchFolder();
  writeFiles(folder, { "hermes.js": code });

  const hermes = fromMatrix("node_modules/hermes-engine-cli/linux64-bin/hermes");
  return (await succeed(hermes, ["-w", join(folder, "hermes.js")])).stdout;
}
