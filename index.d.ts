// The types for `import`. The build writes dist/types from src/compat/bcryptjs.
import * as bcrypt from "./dist/types/api.js";

export * from "./dist/types/api.js";
export default bcrypt;
