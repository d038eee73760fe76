export { calibrate, type Calibration } from "./calibrate.js";
export { PasswordError, type PasswordErrorCode } from "../common/error.js";
export { inspect, isHash } from "./inspect.js";
export { createPolicy } from "./policy.js";

export type { Password } from "../bcrypt/key.js";
export type {
  Cost,
  CustomFormat,
  Digest,
  FormatName,
  HashOptions,
  Inspection,
  LegacyFormat,
  Pepper,
  Policy,
  PolicyOptions,
  Prehash,
  Report,
  SaltOrder,
  SaltedPrehash,
  Stored,
  VerifyOptions,
  WrapOptions,
} from "./types.js";
