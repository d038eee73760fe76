import { withInterop } from "../../compat/common/calls.js";
import { moduleObject } from "../../compat/node-bcrypt/module.js";

const bcrypt = withInterop(moduleObject("commonjs"));

export default bcrypt;
