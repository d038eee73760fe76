import type { Password } from "../../bcrypt/key.js";

/**
 * The password in a function's last form, from which the types of mocks and of `promisify` are
 * derived. In a call it is a `Password`. Derived, it is `any`, so a mock may still take only the
 * `string` or `Buffer` that it took with the library that we replace.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Derived<Given extends Password> = Password extends Given ? any : Password;
