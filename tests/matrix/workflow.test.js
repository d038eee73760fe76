import { succeed } from "../support/process.js";
import { condaTool } from "./support/tools.js";

describe("the GitHub Actions workflow", () => {
  it("passes actionlint", () =>
    succeed(condaTool("actionlint", "actionlint"), [".github/workflows/test.yml"]));
});
