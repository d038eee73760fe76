import { moduleObject } from "../../compat/node-bcrypt/module.js";

const bcrypt = moduleObject("esm");

export default bcrypt;
export const { genSaltSync, genSalt, hashSync, hash, compareSync, compare, getRounds } = bcrypt;
export const { configure, status } = bcrypt;
