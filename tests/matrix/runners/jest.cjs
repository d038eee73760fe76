/* global jest, expect */
const bcrypt = require("bcrypt-shoal");
// Under jsdom, Jest resolves "sinon" to an ES module, which it cannot load.
const sinon = require("sinon/lib/sinon.js");
const { conform } = require("./conformance.js");

/** With one hash on the calling thread, and then several on threads where there are any. */
async function roundTrip() {
  let fresh;
  jest.isolateModules(() => (fresh = require("bcrypt-shoal")));
  for (const threads of [0, 2]) {
    fresh.configure({ threads });
    const hash = await fresh.hash(Buffer.from("a"), await fresh.genSalt(8));
    const byCallback = new Promise((resolve) => fresh.compare("a", hash, (_, ok) => resolve(ok)));
    expect(await Promise.all([byCallback, fresh.compare("b", hash)])).toEqual([true, false]);
  }
}

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
  sinon.restore();
});

test("the conformance suite, with no thread to outlive this file", async () => {
  expect(await conform(bcrypt)).toEqual({ kernel: "wasm", threaded: false });
  expect(bcrypt.status().threads).toBe(0);
}, 60_000);

test("jest.mock", () => {
  jest.isolateModules(() => {
    jest.mock("bcrypt-shoal");
    const mocked = require("bcrypt-shoal");
    mocked.compareSync.mockReturnValue(true);
    expect([mocked.hashSync("a"), mocked.default.compareSync("a", "")]).toEqual([undefined, true]);
  });
  jest.dontMock("bcrypt-shoal");
});

test("jest.spyOn", async () => {
  jest.spyOn(bcrypt, "compare").mockResolvedValue(true);
  expect(await bcrypt.default.compare("a", "")).toBe(true);
});

test("a sinon stub", async () => {
  sinon.stub(bcrypt, "hash").resolves("stubbed");
  expect(await require("bcrypt-shoal").hash("a", 4)).toBe("stubbed");
});

test("timers that sinon stubs after the import", async () => {
  sinon.stub(globalThis, "setTimeout");
  if (globalThis.setImmediate) sinon.stub(globalThis, "setImmediate");
  expect(await bcrypt.compare("a", await bcrypt.hash("a", 8))).toBe(true);
});

const FAKE_TIMERS = {
  "Jest's": () => jest.useFakeTimers(),
  "Jest's legacy": () => jest.useFakeTimers({ legacyFakeTimers: true }),
  "sinon's": () => sinon.useFakeTimers(),
};
for (const [name, install] of Object.entries(FAKE_TIMERS)) {
  test(`${name} fake timers, installed before the import`, () => (install(), roundTrip()), 60_000);
}
