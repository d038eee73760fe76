/* global jest, expect */
// Tests as the addon's users write them.
const SALT = "$2b$04$abcdefghijklmnopqrstuu";
const HASH_OF_A = `${SALT}MFdJu9yVgmagVAIC24fOZkaFqd3s9JC`;

beforeEach(() => {
  jest.resetModules();
  jest.dontMock("bcrypt");
  jest.useRealTimers();
});

test("an automatic mock", async () => {
  jest.doMock("bcrypt");
  const bcrypt = require("bcrypt");
  bcrypt.compare.mockResolvedValue(true);
  expect([await bcrypt.compare("a", ""), bcrypt.hashSync("a", 4)]).toEqual([true, undefined]);
});

test("a spy on genSalt, which a reset of the modules ends", async () => {
  const bcrypt = require("bcrypt");
  jest.spyOn(bcrypt, "genSalt").mockImplementation((_, done) => done(undefined, SALT));
  expect(await bcrypt.hash("a", 10)).toBe(HASH_OF_A);
  jest.resetModules();
  expect(await require("bcrypt").hash("a", 4)).not.toBe(HASH_OF_A);
});

test("a spy on crypto.randomBytes", async () => {
  const spy = jest.spyOn(require("crypto"), "randomBytes");
  spy.mockImplementation((length, done) => done(null, Buffer.alloc(length)));
  const salt = await require("bcrypt").genSalt(4);
  spy.mockRestore();
  expect(salt).toBe(`$2b$04$${".".repeat(22)}`);
});

test("a mock of the crypto module", () => {
  jest.doMock("crypto", () => ({ randomBytes: (length) => Buffer.alloc(length) }));
  const salt = require("bcrypt").genSaltSync(4);
  jest.dontMock("crypto");
  expect(salt).toBe(`$2b$04$${".".repeat(22)}`);
});

test("fake timers", async () => {
  jest.useFakeTimers();
  const bcrypt = require("bcrypt");
  expect(await bcrypt.compare(Buffer.from("a"), await bcrypt.hash("a", 8))).toBe(true);
});
