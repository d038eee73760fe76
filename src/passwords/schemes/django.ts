import { hex } from "../common/bytes.js";
import { sha } from "../common/crypto.js";
import { bcryptOf, prefixed } from "./bcrypt.js";
import type { Attempt, Scheme } from "./scheme.js";

export async function sha256Hex({ password, secrets }: Attempt): Promise<string> {
  return hex(secrets.keep(await sha("SHA-256", password.bytes)));
}

export const djangoSha256: Scheme = {
  ...prefixed("django-bcrypt-sha256", "bcrypt_sha256$"),
  derive: bcryptOf(sha256Hex),
};
