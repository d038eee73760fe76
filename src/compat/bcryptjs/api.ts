export { decodeBase64, encodeBase64 } from "./base64.js";
export { configure, status, type Settings } from "../settings.js";
export { compare, compareSync, hash, hashSync, truncates } from "./hash.js";
export { genSalt, genSaltSync, getRounds, getSalt } from "./salt.js";
export { setRandomFallback, type RandomFallback } from "../../engine/random.js";

export type { JobEvent, Status } from "../../engine/status.js";
export type { BcryptError, ErrorCode } from "../../support/error.js";
export type { CallOptions, Callback, ProgressCallback } from "./arguments.js";
