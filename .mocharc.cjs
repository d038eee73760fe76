module.exports = {
  "node-option": ["import=tsx/esm"],
  require: "./tests/support/setup.js",
  timeout: 120000,
  slow: 10000,
  "fail-zero": true,
  exit: true,
  // For `npm test`, which runs its files in parallel. One job more than cores fills the waits.
  jobs: Math.min(require("node:os").availableParallelism() + 1, 4),
};
