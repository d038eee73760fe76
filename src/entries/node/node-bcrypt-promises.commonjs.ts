import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

export * from "../../compat/node-bcrypt/promises.js";
