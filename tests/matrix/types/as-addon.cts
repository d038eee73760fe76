// Code for `@types/bcrypt`. It is compiled against those types, and against ours.
/* eslint-disable @typescript-eslint/no-require-imports */
import { promisify } from "node:util";
import bcrypt = require("bcrypt");
import interop, { compare, genSalt, hash } from "bcrypt";
import * as namespace from "bcrypt";

/** As Jest, Vitest and Sinon derive a mock's type. */
declare function mock<Original extends (...args: never) => unknown>(
  original: Original,
  fake: (...args: Parameters<Original>) => ReturnType<Original>,
): void;

export async function promises(password: string | Buffer): Promise<boolean> {
  const stored: string = await hash(password, await genSalt(10, "a"));
  const rounds: number = namespace.getRounds(interop.hashSync(Buffer.from("a"), stored));
  return (await compare(password, bcrypt.genSaltSync(rounds))) || bcrypt.compareSync("a", stored);
}

bcrypt.genSalt(10, (err, salt) => bcrypt.hash("a", salt, (err, stored) => err ?? stored.length));
bcrypt.genSalt((err: Error | undefined, salt: string) => err ?? salt);
bcrypt.genSalt(10, "b", async (err, salt) => (err === undefined ? salt.length : err.message));
bcrypt.compare("a", "b", (err, same) => err ?? same.valueOf());

export const generic = <Text extends string>(text: Text) => bcrypt.hash(text, 10);
export const promisified: Promise<string> = promisify(bcrypt.hash)("a", 10);
export const bound: Promise<boolean> = promisify(bcrypt.compare.bind(bcrypt))("a", "b");
export const mapped: string[] = ["a"].map(bcrypt.hashSync);

mock(bcrypt.hashSync, (data: string | Buffer, salt: string | number) => `${data}${salt}`);
mock(bcrypt.hash, (data: string | Buffer, salt, done) => done(undefined, data.toString("utf8")));
mock(bcrypt.compare, (data, stored) => Promise.resolve(data === stored));
mock(bcrypt.genSalt, (rounds: number, minor: "a" | "b", done) => done(new Error(minor), ""));
export const fake: Pick<typeof bcrypt, "hashSync" | "compareSync" | "compare"> = {
  hashSync: (data: string | Buffer) => data.toString(),
  compareSync: (data, stored) => data === stored,
  compare: async (data, stored) => data === stored,
};
bcrypt.getRounds = () => 10;

// @ts-expect-error A password is no number.
bcrypt.hashSync(1, 10);
// @ts-expect-error Nor is it missing.
bcrypt.compare(undefined, "b", () => {});
// @ts-expect-error The addon has no default rounds here.
bcrypt.hashSync("a");
// @ts-expect-error Nor this version.
bcrypt.genSaltSync(10, "y");
