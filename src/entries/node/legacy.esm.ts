import * as api from "../../legacy/index.js";
import { useNodeHost } from "../../node-host/esm.js";

useNodeHost();

export const {
  argon2,
  aspNetIdentity,
  betterAuth,
  djangoPbkdf2,
  ldapDigest,
  legacyFormats,
  md5Crypt,
  phpass,
  shaCrypt,
} = api;
