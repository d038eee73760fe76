// Made-up values in the formats that have no reader, each with what a message must call it.
import { hex } from "./filler.js";
import { HASH_OF_A } from "./known.js";
import { digest } from "./rows.js";

const base64 = (characters) => digest("sha512", "a", "base64").slice(0, characters);
const crypt = (characters) => HASH_OF_A.slice(-characters);

const ADONIS = /hash is bcrypt in the layout that AdonisJS writes/;
const CONVERTED = /hash is one that phpBB converted .* \$CP\$/;

export const NAMED_ONLY = {
  [`$bcrypt$v=98$r=10$${base64(22)}$${base64(31)}`]: ADONIS,
  [`$bcrypt$r=4$${base64(22)}$${base64(31)}`]: ADONIS,
  [`$CP$${hex(32)}`]: CONVERTED,
  [`$CP$$H$9${crypt(30)}`]: CONVERTED,
  [`$CP$${HASH_OF_A}`]: CONVERTED,
  [`$H\\2y$9zGbE.sXq$10\\${crypt(22)}$${crypt(31)}`]: /not bcrypt but phpBB's combined/,
  [`$S$D${crypt(51)}`]: /not bcrypt but phpass from Drupal 7/,
  [`$y$j9T$${crypt(22)}$${crypt(43)}`]: /not bcrypt but yescrypt/,
  [`$7$CU..../....${crypt(8)}$${crypt(43)}`]: /not bcrypt but scrypt/,
  [`scrypt:32768:8:1$saltsalt$${hex(128)}`]: /not bcrypt but scrypt/,
  [`$pbkdf2-sha256$29000$${crypt(22)}$${crypt(43)}`]: /not bcrypt but PBKDF2/,
  [`md5$salt$${hex(32)}`]: /not bcrypt but Django's salted digest/,
  [`sha256$salt$${hex(64)}`]: /not bcrypt but a format with no reader/,
  [`*${hex(40).toUpperCase()}`]: /not bcrypt but MySQL/,
  [`{CRAM-MD5}${hex(64)}`]: /not bcrypt but \{CRAM-MD5\}/,
};
