import * as promises from "../../compat/node-bcrypt/promises.js";

export * from "../../compat/node-bcrypt/promises.js";
export default { ...promises };
