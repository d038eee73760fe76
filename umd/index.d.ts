// The types for `require` and the global. The build writes dist/types from src/compat/bcryptjs.
import * as bcrypt from "../dist/types/api.js";

export = bcrypt;
export as namespace bcrypt;
