import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { layers } from "./scripts/layers.js";

export default defineConfig(
  globalIgnores(["index.js", "**/.work", "umd/*.js", "build", "dist", "src/*/*generated.ts"]),
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["tests/**"], languageOptions: { globals: globals.mocha } },
  { files: ["bin/bcrypt"], languageOptions: { sourceType: "commonjs" } },
  { files: ["examples/browser/*.js"], languageOptions: { sourceType: "script" } },
  { files: ["**/*.{ts,mts,cts}"], extends: [typescript.configs.recommended] },
  {
    files: ["src/**"],
    plugins: { local: { rules: { layers } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "local/layers": "error",
      "no-eval": "error",
      "no-new-func": "error",
      "no-nested-ternary": "error",
    },
  },
);
