import { V8_FLAGS, describeMemorySearch } from "../support/memory-search.js";
import { OFFLINE, nodeOf, tool } from "./support/tools.js";

describeMemorySearch("Node 24", [nodeOf(24), ...V8_FLAGS]);
describeMemorySearch("Bun", [tool("bun")], OFFLINE);
describeMemorySearch(
  "Deno",
  [tool("deno"), "run", "--allow-all", `--v8-flags=${V8_FLAGS}`],
  OFFLINE,
);
