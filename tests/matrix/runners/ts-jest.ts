// Tests as NestJS's users write them. TypeScript compiles the imports to `require`.
import { afterEach, expect, jest, test } from "@jest/globals";
import * as addon from "bcrypt";
import addonByDefault from "bcrypt";
import * as promises from "bcrypt/promises";
import * as main from "bcryptjs";
import * as passwords from "bcryptjs/passwords";
import { logIn } from "./service";

afterEach(() => void jest.restoreAllMocks());

test("a spy on the addon's API reaches other files, and every kind of import", async () => {
  const spy = jest.spyOn(addon, "compare").mockImplementation(async () => true);
  expect([await logIn("a", ""), await addonByDefault.compare("a", "")]).toEqual([true, true]);
  spy.mockRestore();
  expect(await logIn("a", "")).toBe(false);
});

test("the other entries take spies too", () => {
  jest.spyOn(promises, "use").mockImplementation(() => undefined);
  jest.spyOn(main, "truncates").mockReturnValue(true);
  jest.spyOn(passwords, "isHash").mockReturnValue(true);
  expect([main.truncates("a"), passwords.isHash("a")]).toEqual([true, true]);
  expect(jest.isMockFunction(promises.use)).toBe(true);
});
