// Runs each `@example` in the packed package's types, which is what editors show.
import { join } from "node:path";
import { expect } from "chai";
import typescript from "typescript";
import { EXPORTS } from "../../scripts/exports.ts";
import { withAssertions } from "../support/docs.js";
import { applicationForDocs, writeFiles } from "../support/packed.js";
import { succeed } from "../support/process.js";

/** The other paths of the exports map are other spellings of these. */
const ENTRIES = {
  ".": "api",
  "./passwords": "passwords",
  "./legacy": "legacy",
  "./raw": "raw",
  "./node-bcrypt": "node-bcrypt",
  "./node-bcrypt/promises": "node-bcrypt-promises",
};

/** The examples of each value that a file exports, and of each function of a policy. */
function examplesIn(path) {
  const program = typescript.createProgram([path], { types: [], lib: ["lib.es5.d.ts"] });
  const checker = program.getTypeChecker();
  const { Alias, Value } = typescript.SymbolFlags;
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
    .map((symbol) => (symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol));
  const values = exported.filter(({ flags }) => flags & Value);
  const methods = exported.find(({ name }) => name === "Policy")?.members.values() ?? [];
  const describe = (symbol) => ({
    name: symbol.name,
    // An editor shows the first form's comment until the arguments choose another.
    isShown: typescript.getJSDocTags(symbol.declarations[0]).some(isExample),
    examples: symbol.declarations.flatMap(typescript.getJSDocTags).filter(isExample),
  });
  return { names: values.map(({ name }) => name), all: [...values, ...methods].map(describe) };
}

const isExample = (tag) => tag.tagName.text === "example";

describe("the examples in doc comments", () => {
  it("are looked for in every entry", () => {
    const typesOf = (conditions) => JSON.stringify(conditions).match(/(?<=types\/)[\w-]+/g) ?? [];
    expect(Object.values(ENTRIES)).to.include.members([...new Set(typesOf(EXPORTS))]);
  });

  for (const [subpath, types] of Object.entries(ENTRIES)) {
    const entry = `bcrypt-shoal${subpath.slice(1)}`;
    it(`${entry}: each function has one, and all hold`, async () => {
      const cwd = await applicationForDocs();
      const { names, all } = examplesIn(
        join(cwd, `node_modules/bcrypt-shoal/dist/types/${types}.d.ts`),
      );
      expect(names).not.to.eql([]);
      const imports = [`import { ${names} } from "${entry}";`];
      if (types === "legacy")
        imports.push('import { createPolicy } from "bcrypt-shoal/passwords";');

      for (const { name, isShown, examples } of all) {
        expect(isShown, `${name} has an example`).to.equal(true);
        for (const { comment } of examples) {
          expect(comment, `the example of ${name} shows a result`).to.include("; // => ");
          writeFiles(cwd, { "example.mjs": [...imports, withAssertions(comment)].join("\n") });
          await succeed(process.execPath, ["example.mjs"], { cwd });
        }
      }
    });
  }
});
