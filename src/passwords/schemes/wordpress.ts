import { base64 } from "../common/bytes.js";
import { hmac } from "../common/crypto.js";
import { bcryptOf, prefixed } from "./bcrypt.js";
import { byWordPress } from "./php.js";
import type { Scheme } from "./scheme.js";

export const wordpress: Scheme = {
  ...prefixed("wordpress", "$wp"),
  candidates: byWordPress,
  derive: bcryptOf(async ({ password, secrets }) => {
    const digest = await hmac("SHA-384", "wp-sha384", password.bytes);
    return base64(secrets.keep(digest));
  }),
};
