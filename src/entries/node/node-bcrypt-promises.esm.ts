import * as api from "../../compat/node-bcrypt/promises.js";
import { useNodeHost } from "../../node-host/esm.js";

useNodeHost();

export default { ...api };
export const { promise, reject, use } = api;
