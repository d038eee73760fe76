// The Node build has node.ts in place of portable.ts, and the workerd build has workerd.ts.
export { IS_NODE_BUILD, host } from "./portable.js";
