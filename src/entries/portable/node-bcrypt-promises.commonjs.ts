export * from "../../compat/node-bcrypt/promises.js";
