import * as api from "../../compat/bcryptjs/api.js";
import { useNodeHost } from "../../node-host/esm.js";

useNodeHost();

// A plain object, unlike a module's namespace, lets tests replace its members.
const bcrypt = { ...api };

export default bcrypt;
export const { genSaltSync, genSalt, hashSync, hash, compareSync, compare } = api;
export const { getRounds, getSalt, truncates, setRandomFallback } = api;
export const { encodeBase64, decodeBase64, configure, status } = api;
