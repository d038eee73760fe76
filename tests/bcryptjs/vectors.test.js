import bcrypt from "bcrypt-shoal";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { describeVectors } from "../support/vectors.js";

const messageOf = ({ message }) => message;
const isCheap = (hash) => !(bcryptjs.getRounds(hash) > 6);

/** The message with which bcryptjs refuses a hash, if it does. */
function refusalOf(hash) {
  try {
    bcryptjs.compareSync("", hash);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

describeVectors("the drop-in, on every plain vector that bcryptjs reads", (vectors) => {
  const readable = vectors.filter(({ format, hash }) => format === "bcrypt" && hash[2] !== "x");
  // The kernels' own tests take the dear ones through JavaScript.
  const cheap = readable.filter(({ hash }) => isCheap(hash));

  for (const [kernel, covered] of Object.entries({ wasm: readable, js: cheap })) {
    it(`hashes and compares on the ${kernel} kernel`, async () => {
      bcrypt.configure({ kernel });
      expect(covered.length).to.be.above(1000);
      const checks = covered.map(async ({ password, bytes, hash, match, label }) => {
        // A dear hash is computed once: `compare` can match it only by making the same string.
        const needsHash = match && (isCheap(hash) || hash.length !== 60);
        if (needsHash) expect(await bcrypt.hash(bytes, hash), label).to.equal(hash);
        const answer = await bcrypt.compare(password ?? bytes, hash).catch(messageOf);
        // As in bcryptjs, the 59 characters of a $2$ hash never compare as true.
        const expected = match ? hash.length === 60 : (refusalOf(hash) ?? false);
        expect(answer, label).to.equal(expected);
      });
      await Promise.all(checks);
    });
  }
});
