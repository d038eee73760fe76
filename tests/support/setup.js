import bcrypt from "bcrypt-shoal";
import fc from "fast-check";

// Seeded and quick. SEED and RUNS let a longer search start from the same tests.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 1999),
  numRuns: Number(process.env.RUNS ?? 50),
});

export const mochaHooks = {
  afterEach() {
    const unset = ["kernel", "threads", "maxCost", "maxPending", "truncation"];
    bcrypt.configure(Object.fromEntries(unset.map((name) => [name, undefined])));
  },
};
