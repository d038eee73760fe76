import { withInterop } from "../../compat/calling-conventions.js";
import { moduleObject } from "../../compat/node-bcrypt/module.js";

const bcrypt = withInterop(moduleObject("commonjs"));

export default bcrypt;
