import bcrypt from "bcrypt-shoal";
import sinon from "sinon";
import { afterEach, expect, test, vi } from "vitest";
import { conform } from "./conformance.js";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  sinon.restore();
});

test("the conformance suite", { timeout: 60_000 }, async () => {
  // Only this pool keeps one process for many files, each with a global object of its own.
  const threaded = process.env.POOL !== "vmThreads";
  expect(await conform(bcrypt)).toEqual({ kernel: "wasm", threaded });
});

test("vi.spyOn", async () => {
  vi.spyOn(bcrypt, "compare").mockResolvedValue(true);
  expect(await bcrypt.compare("a", "")).toBe(true);
});

test("a sinon stub", async () => {
  sinon.stub(bcrypt, "hash").resolves("stubbed");
  expect(await bcrypt.hash("a", 4)).toBe("stubbed");
});

test("fake timers", { timeout: 60_000 }, async () => {
  vi.useFakeTimers();
  for (const threads of [0, "auto"]) {
    bcrypt.configure({ threads });
    expect(await bcrypt.compare("a", await bcrypt.hash("a", 8))).toBe(true);
  }
});

test("vi.mock", async () => {
  vi.doMock("bcrypt-shoal");
  const mocked = await import("bcrypt-shoal");
  mocked.compareSync.mockReturnValue(true);
  expect([mocked.default.hashSync("a"), mocked.compareSync("a", "")]).toEqual([undefined, true]);
});
