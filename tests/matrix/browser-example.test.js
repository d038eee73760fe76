import { pathToFileURL } from "node:url";
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { fromRoot } from "../support/paths.js";
import { launchChromium, open } from "./support/browser.js";

describe("examples/browser", () => {
  let browser, page, complaints;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());
  beforeEach(async () => {
    ({ page, complaints } = await open(
      browser,
      pathToFileURL(fromRoot("examples/browser/index.html")).href,
    ));
    await page.waitForSelector("#password:focus");
  });
  afterEach(() => expect(complaints).to.eql([]));

  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const verdict = (form) => page.locator(`#${form} :is(.good, .bad):not(:empty)`).textContent();

  it("hashes and checks by keyboard alone, with a moving bar", async () => {
    await page.keyboard.type("correct horse");
    await press("Tab", "Tab", "ArrowRight", "ArrowRight", "Tab", "Enter");
    await page.waitForFunction(() => {
      const { value } = document.querySelector("progress");
      return value > 0 && value < 1;
    });
    expect(await verdict("make")).to.match(/^Done/);
    const hash = await page.inputValue("#hash");
    expect([bcryptjs.getRounds(hash), bcryptjs.compareSync("correct horse", hash)]).to.eql([
      14,
      true,
    ]);
    await press("Tab", "Enter");
    expect(await verdict("check")).to.include("matches");
  });

  it("tells a wrong password from a bad hash", async () => {
    const VERDICTS = {
      [HASH_OF_A]: "does not match",
      [hashAt(31)]: "above the maxCost",
      "<b>short</b>": "60 characters",
      ["<b>".repeat(20)]: "not a bcrypt hash",
    };
    for (const [hash, expected] of Object.entries(VERDICTS)) {
      await page.fill("#hash", hash);
      await press("Enter");
      expect(await verdict("check")).to.include(expected);
    }
  });

  it("warns past 72 bytes", async () => {
    await page.fill("#password", "é".repeat(36));
    expect(await page.textContent("#too-long")).to.equal("");
    await press("x");
    expect(await page.textContent("#too-long")).to.include("72 bytes");
  });
});
