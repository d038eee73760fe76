import { hex, sha } from "../crypto.js";
import { prefixed } from "./format.js";
import { asTyped } from "./plain.js";

export const django = prefixed("django-bcrypt", "bcrypt$", asTyped);

export const djangoSha256 = prefixed("django-bcrypt-sha256", "bcrypt_sha256$", {
  prepare: async ({ bytes }) => hex(await sha("SHA-256", bytes)),
});
