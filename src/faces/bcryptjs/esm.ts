import * as api from "./api.js";

export * from "./api.js";

// A plain object, unlike a module's namespace, lets tests replace its members.
export default { ...api };
