// `bcrypt-shoal/node-bcrypt`: the API of the native `bcrypt` addon, version 6.
export { genSaltSync, genSalt, getRounds } from "./salt.js";
export { hashSync, hash, compareSync, compare } from "./hash.js";
export { configure, status, type Settings } from "../settings.js";

export type { JobEvent, Status } from "../../engine/status.js";
export type { BcryptError, ErrorCode } from "../../support/error.js";
export type { Callback } from "./arguments.js";
