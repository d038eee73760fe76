// A hash in progress is one Int32Array. These are the word offsets of its parts.

/** Blowfish's 18 round keys. The four S-boxes follow, so one loop fills all five. */
export const P = 0;
export const P_WORDS = 18;
export const S0 = P + P_WORDS;
export const S1 = S0 + 256;
export const S2 = S1 + 256;
export const S3 = S2 + 256;
export const TABLE_WORDS = S3 + 256;

/** The key and the salt, each repeated to the length of P. */
export const KEY = TABLE_WORDS;
export const SALT = KEY + P_WORDS;
export const STATE_WORDS = SALT + P_WORDS;
