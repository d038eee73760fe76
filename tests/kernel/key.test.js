// How a password becomes bcrypt's key, at each boundary of UTF-8.
import addon from "bcrypt";
import bcrypt from "bcrypt-shoal";
import addonApi from "bcrypt-shoal/node-bcrypt";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { SALT } from "../support/known.js";

const EDGES = [0x7f, 0x80, 0x7ff, 0x800, 0xffff, 0x10000, 0x10ffff].map((point) =>
  String.fromCodePoint(point),
);

describe("a character at which UTF-8 takes one more byte", () => {
  it("is hashed as by bcryptjs", () => {
    for (const text of EDGES) {
      expect(bcrypt.hashSync(text, SALT), escape(text)).to.equal(bcryptjs.hashSync(text, SALT));
    }
  });

  it("counts as in the addon, where the key's length wraps", () => {
    for (const text of EDGES) {
      const password = "0123456789".repeat(26) + text;
      const stored = addon.hashSync(password, SALT.replace("2b", "2a"));
      expect(addonApi.compareSync(password, stored), escape(text)).to.equal(true);
    }
  });
});

describe("the addon's API", () => {
  it("takes bytes as they are, even those of a lone surrogate", () => {
    const bytes = Buffer.from("eda080", "hex");
    expect(addonApi.hashSync(bytes, SALT)).to.equal(addon.hashSync(bytes, SALT));
  });
});
