import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports point down this list, never up. */
const LAYERS = ["cli", "passwords", "compat", "engine", "bcrypt", "kernel", "platform"];

export default defineConfig(
  globalIgnores(["index.js", "**/.work", "umd/*.js", "dist", "src/kernel/generated.ts"]),
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["tests/**"], languageOptions: { globals: globals.mocha } },
  { files: ["bin/bcrypt"], languageOptions: { sourceType: "commonjs" } },
  { files: ["**/*.{ts,mts,cts}"], extends: [typescript.configs.recommended] },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  LAYERS.slice(1).map((layer, index) => ({
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: `\\.\\./(${LAYERS.slice(0, index + 1).join("|")})/` }] },
      ],
    },
  })),
);
