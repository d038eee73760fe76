import * as api from "../../compat/bcryptjs/api.js";
import { withInterop } from "../../compat/calling-conventions.js";
import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

const bcrypt = withInterop({ ...api });

export default bcrypt;
