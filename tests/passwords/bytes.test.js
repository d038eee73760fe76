// The tests of bytes on which an upgrade depends, at their boundaries.
import { expect } from "chai";
import {
  equalBytes,
  hasBrokenUnicode,
  isAscii,
  looksLikeDigest,
} from "../../src/primitives/bytes.ts";

const fromHex = (text) => Buffer.from(text, "hex");

describe("bytes", () => {
  it("look like a digest from 16 of binary, or from 22 characters of base64", () => {
    const binary = [15, 16].map((length) => Buffer.alloc(length, 0xff));
    const texts = ["x".repeat(21), "aZ09+/-_.=$".repeat(2), `${"x".repeat(30)} `].map((text) =>
      Buffer.from(text),
    );
    expect([...binary, ...texts].map(looksLikeDigest)).to.eql([false, true, false, true, false]);
  });

  it("are ASCII up to 0x7f", () => {
    expect(["7f", "80"].map(fromHex).map(isAscii)).to.eql([true, false]);
  });

  it("differ from their own start", () => {
    expect(equalBytes(fromHex("6162"), fromHex("61"))).to.equal(false);
  });

  it("hold broken Unicode only with a whole surrogate or U+FFFD", () => {
    for (const broken of ["eda080", "edbfbf", "efbfbd"]) {
      expect(hasBrokenUnicode(fromHex(`61${broken}`)), broken).to.equal(true);
    }
    for (const other of ["eca080", "ed9f80", "edc080", "eda07f", "eda0c0", "eda0", "efbfbe"]) {
      expect(hasBrokenUnicode(fromHex(`61${other}`)), other).to.equal(false);
    }
  });
});
