export { calibrate, type Calibration } from "./calibrate.js";
export { PasswordError, type PasswordErrorCode } from "./error.js";
export { createPolicy } from "./policy.js";
export { inspect } from "./stored.js";

export type { Password } from "../bcrypt/key.js";
export type {
  Cost,
  CustomFormat,
  Digest,
  FormatName,
  HashOptions,
  Inspection,
  Pepper,
  Policy,
  PolicyOptions,
  Prehash,
  SaltOrder,
  Stored,
  VerifyOptions,
  WrapOptions,
} from "./types.js";
