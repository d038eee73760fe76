// Counts iterations. The benchmark has the clock.
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { BUILD_ID } from "../../src/support/generated.ts";
import { ROWS, digest, pepper, plain } from "../support/rows.js";

const engine = globalThis[Symbol.for(`bcrypt-shoal/${BUILD_ID}/engine/node`)];

async function workOfFailure(policy, password, stored) {
  const { run } = engine;
  let iterations = 0;
  engine.run = (input, options) => {
    iterations += input.iterations;
    return run.call(engine, input, options);
  };
  try {
    expect(await policy.verify(password, stored)).to.equal(false);
    return iterations;
  } finally {
    delete engine.run;
  }
}

describe("the work of a failed login", () => {
  const LONG = "x".repeat(80);
  const formats = [{ identify: (text) => text === "custom", verify: () => false }];
  const CASES = [
    ["plain text", {}, "wrong", 1],
    ["text that normalising leaves alone", { normalize: "NFC" }, "wrong", 1],
    ["text that normalising changes", { normalize: "NFC" }, "e\u0301", 2],
    ["a long password", { acceptTruncated: false }, LONG, 1],
    ["pre-hashes", { long: "prehash", prehashes: ["bun", "plain", (text) => `${text}!`] }, "x", 3],
    ["both", { long: "prehash", prehashes: ["bun", "plain"], normalize: "NFKC" }, "\ufb01", 4],
  ];

  for (const [name, options, password, tries] of CASES) {
    it(`is the same for nobody and for any row up to the policy's cost: ${name}`, async () => {
      const policy = createPolicy({ cost: 6, peppers: [pepper("k")], formats, ...options });
      const rows = [
        null,
        undefined,
        "custom",
        await policy.hash("right"),
        await policy.wrap(digest("md5", "right", "hex"), { scheme: "md5" }),
        plain(LONG, 5),
        ...Object.values(ROWS).flatMap((make) => [make("right", 4), make("right", 6)]),
      ];
      for (const row of rows) {
        expect(await workOfFailure(policy, password, row), row).to.equal(tries * 2 ** 6);
      }
    });
  }

  it("is a dearer row's own", async () => {
    expect(await workOfFailure(createPolicy({ cost: 4 }), "x", plain("right", 7))).to.equal(2 ** 7);
  });
});
