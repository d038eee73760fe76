export { decodeBase64, encodeBase64 } from "./base64.js";
export { configure, status } from "../common/control.js";
export { compare, compareSync, hash, hashSync } from "./hash.js";
export { getRounds, getSalt, truncates } from "./inspect.js";
export { genSalt, genSaltSync, setRandomFallback } from "./salt.js";

export type { Status } from "../../engine/status.js";
export type { JobEvent } from "../../engine/trace.js";
export type { Settings } from "../common/control.js";
export type { BcryptError, ErrorCode } from "../common/errors.js";
export type { CallOptions, Callback, ProgressCallback, RandomFallback } from "./arguments.js";
