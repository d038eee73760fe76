import { expect } from "chai";
import { ESLint } from "eslint";
import { ROOT, fromRoot } from "../support/paths.js";

describe("the layer lint", () => {
  const eslint = new ESLint({ cwd: ROOT });
  const CASES = [
    ["kernel/a.ts", 'import "../support/validate.js";', true],
    ["kernel/a.ts", 'import "node:fs";', false],
    ["kernel/a.ts", 'export * from "../engine/job.js";', false],
    ["engine/threads/a.ts", 'import "../job.js";', true],
    ["engine/threads/a.ts", 'import "../../kernel/wasm-layout.js";', false],
    ["cli/a.ts", 'await import("../engine/engine.js");', false],
    ["cli/output.ts", 'import "./modes/lines.js";', false],
    ["cli/input/a.ts", 'import "../check/rule.js";', false],
    ["cli/check/a.ts", 'import "../modes/lines.js";', false],
    ["raw.ts", 'import "./passwords/types.js";', false],
    ["passwords/a.ts", 'import "csv-parse";', false],
    ["primitives/a.ts", 'import "../passwords/types.js";', false],
    ["compat/bcryptjs/a.ts", 'import "../../passwords/index.js";', false],
    ["compat/bcryptjs/a.ts", 'import "../node-bcrypt/api.js";', false],
    ["compat/node-bcrypt/a.ts", 'import "../bcryptjs/api.js";', false],
    ["compat/node-bcrypt/a.ts", 'import "../calling-conventions.js";', true],
    ["compat/settings.ts", 'import "./bcryptjs/api.js";', false],
    ["engine/a.ts", 'import "./threads/pool.js";', false],
    ["compat/settings.ts", 'import "../node-host/install.js";', false],
    ["node-host/a.ts", 'import "../engine/threads/pool.js";', true],
    ["bcrypt/a.ts", 'import "../kernel/kernel.js";', false],
    ["formats/a.ts", 'import "../passwords/types.js";', false],
    ["compat/bcryptjs/a.ts", 'import "../../formats/catalog.js";', false],
    ["raw.ts", 'import "./formats/catalog.js";', false],
    ["passwords/report.ts", 'import "./stored/diagnose.js";', true],
    ["passwords/login.ts", 'import "./stored/diagnose.js";', false],
    ["passwords/login.ts", 'import "./inspect.js";', false],
    ["passwords/stored/parse.ts", 'import "./diagnose.js";', false],
    ["unlisted/a.ts", 'import "../support/validate.js";', false],
  ];
  for (const [file, code, isAllowed] of CASES) {
    it(`${isAllowed ? "allows" : "refuses"} ${code} in ${file}`, async () => {
      const [{ messages }] = await eslint.lintText(code, { filePath: fromRoot("src", file) });
      expect(messages.map(({ ruleId }) => ruleId)).to.eql(isAllowed ? [] : ["local/layers"]);
    });
  }
});
