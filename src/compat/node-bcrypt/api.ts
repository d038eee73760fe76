// `bcrypt-shoal/node-bcrypt`: the API of the native `bcrypt` addon, version 6.
export { genSaltSync, genSalt } from "./salt.js";
export { hashSync, hash } from "./hash.js";
export { compareSync, compare } from "./compare.js";
export { getRounds } from "./parse.js";
export { configure, status } from "../common/control.js";

export type { Status } from "../../engine/status.js";
export type { JobEvent } from "../../engine/trace.js";
export type { Settings } from "../common/control.js";
export type { BcryptError, ErrorCode } from "../common/errors.js";
export type { Callback } from "./callbacks.js";
