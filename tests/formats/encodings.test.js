import { expect } from "chai";
import { decodeStored, paddingVariants, withoutPadding } from "../../src/formats/encodings.ts";
import { isPlaceholder } from "../../src/formats/marks.ts";
import { HASH_OF_A } from "../support/known.js";

const inHex = (text) => Buffer.from(text).toString("hex");
const x = (length) => "x".repeat(length);

describe("a stored value's encoding", () => {
  it("is undone only for printable text that is long enough to be a hash", () => {
    const DECODED = [
      [inHex(x(24)), x(24)],
      [inHex(x(512)), x(512)],
      [`\\\\x${inHex(x(24))}`, x(24)],
      [btoa(`${x(24)}\n`), x(24)],
      [btoa(HASH_OF_A).replace(/.{76}/, "$&\r\n"), HASH_OF_A],
      [btoa(HASH_OF_A).replace(/.{76}/, "$&\n"), HASH_OF_A],
      [inHex("$2b$10$"), "$2b$10$"],
      [`{SHA-1.Hex}${inHex(x(24))}`, `{SHA-1}${x(24)}`],
    ];
    for (const [encoded, text] of DECODED) expect(decodeStored(encoded)).to.equal(text);
    const KEPT = [
      ...[x(23), x(513), `${x(24)}\x7f`, `\x1f${x(24)}`].map(inHex),
      ...[`#${inHex(x(24))}`, `${inHex(x(24))}#`, `#${btoa(x(24))}`, `${btoa(x(24))}#`],
      `#{SHA.HEX}${inHex(x(24))}`,
      `${inHex("xx")}{a.hex}${inHex(x(24))}`,
      `eHh#${btoa(x(24))}`,
      `${inHex(x(512))}0`,
    ];
    for (const text of KEPT) expect(decodeStored(text)).to.equal(text);
  });
});

describe("a stored value's padding", () => {
  it("is any blanks, NULs and byte-order marks at its ends", () => {
    expect(withoutPadding("\ufeff \t\0a b\r\n\0")).to.equal("a b");
    expect(withoutPadding(" \n")).to.equal("");
  });

  it("may be the value's own for up to 32 characters", () => {
    expect(paddingVariants("a")).to.eql(["a"]);
    expect(paddingVariants("\ufeffa \r\n")).to.eql(["a", "a ", "\ufeffa \r\n"]);
    expect(paddingVariants(" \ufeff\na")).to.eql(["a", " \ufeff\na"]);
    expect(paddingVariants("a".padEnd(33))).to.eql(["a", "a".padEnd(33)]);
    expect(paddingVariants("a".padEnd(34))).to.eql(["a"]);
  });
});

describe("a placeholder", () => {
  it("is the whole value, but for spaces and quotes", () => {
    const PLACEHOLDERS = [
      ...[
        "NULL",
        "NA",
        "#N/A",
        "\\\\N",
        "—",
        "''",
        '"*"',
        "b' ! '",
        "(NA)",
        "<n/a>",
        "[empty]",
        "#NAME?",
      ],
      ...["!!*", "*LK*", "*0", "NP", "###", "#N/V", "#¡REF!", "#ЗНАЧ!", "#DIV/0!", "Err:502"],
    ];
    for (const value of PLACEHOLDERS) {
      const answers = [value, ` ${value}\n`, `x${value}`, `${value}x`].map(isPlaceholder);
      expect(answers, value).to.eql([true, true, false, false]);
    }
  });
});
