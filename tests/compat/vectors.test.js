import bcrypt from "bcrypt-shoal";
import { expect } from "chai";
import { describeVectors } from "../support/vectors.js";

describeVectors("the drop-in, on every plain vector that bcryptjs reads", (vectors) => {
  const covered = vectors.filter(({ format, hash }) => format === "bcrypt" && hash[2] !== "x");

  for (const kernel of ["wasm", "js"]) {
    it(`hashes and compares on the ${kernel} kernel`, async () => {
      bcrypt.configure({ kernel });
      expect(covered.length).to.be.above(1000);
      const checks = covered.map(async ({ password, bytes, hash, match, label }) => {
        if (match) expect(await bcrypt.hash(bytes, hash), label).to.equal(hash);
        const answer = await bcrypt.compare(password ?? bytes, hash).catch(() => false);
        // As in bcryptjs, the 59 characters of a $2$ hash never compare as true.
        expect(answer, label).to.equal(match && hash.length === 60);
      });
      await Promise.all(checks);
    });
  }
});
