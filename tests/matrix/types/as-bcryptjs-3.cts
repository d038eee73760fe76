// Code for bcryptjs 3's own types. It is compiled against those, and against ours.
/* eslint-disable @typescript-eslint/no-require-imports */
import { promisify } from "node:util";
import bcrypt = require("bcryptjs");

/** As Jest, Vitest and Sinon derive a mock's type. */
declare function mock<Original extends (...args: never) => unknown>(
  original: Original,
  fake: (...args: Parameters<Original>) => ReturnType<Original>,
): void;

const onText: bcrypt.Callback<string> = (err, text) => err ?? text?.length;
onText(new Error());
bcrypt.genSalt(onText);
bcrypt.genSalt(10, (err, salt) => bcrypt.hash("a", salt!, onText));
bcrypt.hash("a", 10, (err: Error | null, stored?: string) => err ?? stored);
bcrypt.compare("a", "b", (err, same = false) => (same === undefined ? err : same));
export const passOn = (done?: bcrypt.Callback<boolean>): void => bcrypt.compare("a", "b", done);
export const promisified: Promise<string | undefined> = promisify(bcrypt.hash)("a", 10);

mock(bcrypt.hash, (text: string, salt, done) => done?.(new Error(text)));
mock(bcrypt.compare, (text, stored, done?: bcrypt.Callback<boolean>) =>
  done?.(null, text === stored),
);
mock(bcrypt.truncates, (text: string) => text === "");
