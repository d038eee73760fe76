// Code for `@types/bcryptjs` 2.4. It is compiled against those types, and against ours.
/* eslint-disable @typescript-eslint/no-require-imports */
import { promisify } from "node:util";
import bcrypt = require("bcryptjs");
import { compare, genSalt, hash } from "bcryptjs";

/** As Jest, Vitest and Sinon derive a mock's type. */
declare function mock<Original extends (...args: never) => unknown>(
  original: Original,
  fake: (...args: Parameters<Original>) => ReturnType<Original>,
): void;

genSalt(10, (err, salt) => hash("a", salt, (err, stored) => err ?? stored.length));
genSalt((err: Error | null, salt: string) => err ?? salt);
hash(
  "a",
  10,
  (err: Error | null, stored: string) => err ?? stored,
  (done) => done.toFixed(),
);
compare("a", "b", (err, same) => err ?? same.valueOf());
compare("a", "b", undefined, (done: number) => done);
export const wrapped = new Promise<string>((resolve, reject) => {
  bcrypt.hash("a", 10, (err, stored) => (err ? reject(err) : resolve(stored)));
});

export const promisified: Promise<string> = promisify(bcrypt.hash)("a", 10);
export const checked: Promise<boolean> = promisify(bcrypt.compare)("a", "b");
bcrypt.setRandomFallback((length) => new Array<number>(length));

mock(bcrypt.hashSync, (text: string, salt?: string | number) => text + salt);
mock(bcrypt.compareSync, (text: string, stored: string) => text === stored);
mock(bcrypt.hash, (text: string, salt, done?: (err: Error | null, hash: string) => void) =>
  done?.(null, text),
);
mock(bcrypt.compare, (text: string, stored: string) => Promise.resolve(text === stored));
mock(bcrypt.genSalt, (rounds) => Promise.resolve(`${rounds}`));
export const fake: Pick<typeof bcrypt, "hashSync" | "compareSync" | "compare"> = {
  hashSync: (text: string) => text,
  compareSync: (text, stored) => text === stored,
  compare: async (text, stored) => text === stored,
};

// @ts-expect-error A password is no number.
bcrypt.hashSync(1);
// @ts-expect-error Nor is it missing.
bcrypt.compare(undefined, "b", () => {});
