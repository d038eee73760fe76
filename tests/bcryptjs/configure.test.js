import { createRequire } from "node:module";
import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import { HASH_OF_A, SALT, hashAt } from "../support/known.js";
import { codeOf, refusal, times } from "../support/outcome.js";

describe("configure", () => {
  it("switches kernels, and status says which is in use", () => {
    for (const [kernel, inUse] of Object.entries({ js: "js", wasm: "wasm", auto: "wasm" })) {
      bcrypt.configure({ kernel });
      expect(bcrypt.status()).to.include({ kernel: inUse, kernelFallback: null });
    }
  });

  it("refuses unknown keys and bad values, and then changes nothing", async () => {
    const bad = {
      kernal: ["js"],
      kernel: ["native", null, 1],
      threads: [-1, 1.5, "2", 257, NaN, Infinity],
      maxCost: [3, 32, "12", 10.5],
      maxPending: [0, -1, 0.5, "1"],
      truncation: [true, "deny"],
    };
    for (const [name, values] of Object.entries(bad)) {
      for (const value of values) {
        const error = await refusal(() => bcrypt.configure({ kernel: "js", [name]: value }));
        expect(error.code).to.equal("ERR_BCRYPT_CONFIG");
        expect(error.message).to.include(name);
      }
    }
    for (const options of [undefined, null, "js", []]) {
      expect(await codeOf(() => bcrypt.configure(options))).to.equal("ERR_BCRYPT_CONFIG");
    }
    expect(bcrypt.status().kernel).to.equal("wasm");
  });

  it("refuses a cost above maxCost by each call's own route", async () => {
    bcrypt.configure({ maxCost: 4 });
    const planted = hashAt(31);
    expect(() => bcrypt.compareSync("a", planted)).to.throw("Cost 31 is above the maxCost of 4");
    expect(await codeOf(() => bcrypt.hashSync("a", 5))).to.equal("ERR_BCRYPT_MAX_COST");
    const refused = bcrypt.compare("a", planted);
    expect(bcrypt.status()).to.include({ running: 0, queued: 0 });
    expect(await codeOf(refused)).to.equal("ERR_BCRYPT_MAX_COST");
    const error = await new Promise((resolve) => bcrypt.hash("a", 5, resolve));
    expect(error.code).to.equal("ERR_BCRYPT_MAX_COST");
    expect(await bcrypt.compare("a", HASH_OF_A)).to.equal(true);
  });

  it("refuses calls past maxPending, and takes them again once there is room", async () => {
    bcrypt.configure({ maxPending: 3 });
    const flood = times(5, () => bcrypt.compare("a", HASH_OF_A).catch(({ code }) => code));
    const { running, queued } = bcrypt.status();
    expect(running + queued).to.equal(3);
    const refused = "ERR_BCRYPT_MAX_PENDING";
    expect(await Promise.all(flood)).to.eql([true, true, true, refused, refused]);
    expect(await bcrypt.compare("a", HASH_OF_A)).to.equal(true);
  });

  it("shares its settings between require and import", async () => {
    const required = createRequire(import.meta.url)("bcrypt-shoal");
    expect(required.hash).not.to.equal(bcrypt.hash);
    required.configure({ maxCost: 4 });
    expect(await codeOf(bcrypt.hash("a", 5))).to.equal("ERR_BCRYPT_MAX_COST");
    bcrypt.configure({ maxPending: 1 });
    const first = bcrypt.hash("a", SALT);
    expect(await codeOf(required.hash("a", SALT))).to.equal("ERR_BCRYPT_MAX_PENDING");
    expect(await first).to.equal(HASH_OF_A);
  });

  it("refuses truncation in hash, and in compare only when told to", async () => {
    const [fits, long] = ["é".repeat(36), "é".repeat(36) + "!"];
    const old = bcrypt.hashSync(long, 4);
    bcrypt.configure({ truncation: "reject" });
    expect(await codeOf(bcrypt.hash(long, 4))).to.equal("ERR_BCRYPT_TRUNCATION");
    expect(await codeOf(() => bcrypt.hashSync(long, 4))).to.equal("ERR_BCRYPT_TRUNCATION");
    expect(bcrypt.hashSync(fits, old)).to.equal(old);
    expect(await bcrypt.compare(long, old)).to.equal(true);
    bcrypt.configure({ truncation: "reject-all" });
    expect(await codeOf(bcrypt.compare(long, old))).to.equal("ERR_BCRYPT_TRUNCATION");
    expect(await codeOf(() => bcrypt.compareSync(long, old))).to.equal("ERR_BCRYPT_TRUNCATION");
    expect(bcrypt.compareSync(fits, old)).to.equal(true);
  });
});
