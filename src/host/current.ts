// The Node build has node.ts in place of portable.ts, and the workerd build has workerd.ts.
export { HAS_THREADS, host } from "./portable.js";
