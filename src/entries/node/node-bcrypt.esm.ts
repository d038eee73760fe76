import { moduleObject } from "../../compat/node-bcrypt/module.js";
import { useNodeHost } from "../../node-host/esm.js";

useNodeHost();

const bcrypt = moduleObject("esm");

export default bcrypt;
export const { genSaltSync, genSalt, hashSync, hash, compareSync, compare, getRounds } = bcrypt;
export const { configure, status } = bcrypt;
