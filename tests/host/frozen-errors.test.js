// Hardened hosts, such as n8n, freeze Error.prototype. Assigning an error's name then throws.
import { expect } from "chai";
import { inFreshProcess } from "../support/process.js";

describe("where Error.prototype is frozen", () => {
  it("refusals, aborts and warnings are the usual ones", async () => {
    const seen = await inFreshProcess(async (require) => {
      Object.freeze(Error.prototype);
      const bcrypt = require("bcrypt-shoal");
      const policy = require("bcrypt-shoal/passwords").createPolicy({ cost: 5 });
      const seen = [];
      process.on("warning", ({ name }) => seen.push(name));
      bcrypt.configure({ maxCost: 4 });
      const calls = [
        () => bcrypt.hash("a", 5),
        () => bcrypt.hashSync("a", 5),
        () => require("bcrypt-shoal/node-bcrypt").hash("a", 5),
        () => require("bcrypt-shoal/raw").cryptRaw(5, new Uint8Array(16), new Uint8Array(1)),
        () => policy.hash("a"),
        () => policy.verify("a", "unknown"),
        () => bcrypt.hash("a", 4, { signal: { aborted: true, addEventListener() {} } }),
        () => bcrypt.genSaltSync(99),
      ];
      for (const call of calls) {
        try {
          await call();
        } catch ({ name, code = "" }) {
          seen.push(`${name} ${code}`.trim());
        }
      }
      return seen;
    });
    expect(seen).to.eql([
      ...Array(3).fill("Error ERR_BCRYPT_MAX_COST"),
      ...Array(2).fill("PasswordError ERR_MAX_COST"),
      "PasswordError ERR_STORED_UNKNOWN",
      "AbortError",
      "Warning",
    ]);
  });
});
