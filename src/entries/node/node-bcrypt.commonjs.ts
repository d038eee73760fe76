import { withInterop } from "../../compat/calling-conventions.js";
import { moduleObject } from "../../compat/node-bcrypt/module.js";
import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

const bcrypt = withInterop(moduleObject("commonjs"));

export default bcrypt;
