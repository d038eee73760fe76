import { V8_FLAGS, describeMemorySearch } from "../support/memory-search.js";

describeMemorySearch("Node", [process.execPath, ...V8_FLAGS]);
