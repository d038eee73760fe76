import { createPolicy, inspect } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import { login } from "../support/rows.js";
import { describeVectors } from "../support/vectors.js";

describeVectors("a policy, on every vector", (vectors) => {
  for (const format of new Set(vectors.map((vector) => vector.format))) {
    const looksPlain = /^(bun|bcrypt-net)/.test(format);
    const options = looksPlain ? { long: "prehash", prehashes: [format] } : {};
    const policy = createPolicy({ cost: 4, ...options });

    it(`reads ${format}, and its upgrades still open`, async () => {
      const checks = vectors
        .filter((vector) => vector.format === format)
        .map(async ({ password, bytes, hash, match, label }) => {
          if (!match) {
            const answer = await policy.verify(bytes, hash).catch(({ name }) => name);
            return expect(answer, label).to.be.oneOf([false, "PasswordError"]);
          }
          const { ok, next } = await login(policy, password ?? bytes, hash);
          expect(ok, label).to.equal(true);
          expect(inspect(hash).format, label).to.equal(looksPlain ? "bcrypt" : format);
          if (next) expect(await login(policy, bytes, next), label).to.eql({ ok, next: undefined });
        });
      await Promise.all(checks);
    });
  }
});
