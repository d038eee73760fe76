import * as api from "../../compat/bcryptjs/api.js";

export * from "../../compat/bcryptjs/api.js";

// A plain object, unlike a module's namespace, lets tests replace its members.
const bcrypt = { ...api };

export default bcrypt;
