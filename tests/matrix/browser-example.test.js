/* global bcrypt */
import bcryptjs from "bcryptjs";
import { expect } from "chai";
import { pathToFileURL } from "node:url";
import { HASH_OF_A, hashAt } from "../support/known.js";
import { fromRoot } from "../support/paths.js";
import { launchChromium, open } from "./support/browser.js";

const PAGE = pathToFileURL(fromRoot("examples/browser/index.html")).href;

describe("examples/browser", () => {
  let browser, page, complaints;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());
  beforeEach(async () => {
    ({ page, complaints } = await open(browser, PAGE));
    await page.waitForSelector("#password:focus");
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).to.eql([]);
  });

  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const status = (form) => page.locator(`#${form} [role=status]`);
  const verdict = (form) => status(form).filter({ hasNotText: "Working" }).textContent();
  const madeHash = () => page.locator("#made:visible").textContent();

  async function hashAtCost(password, cost) {
    await page.fill("#password", password);
    await page.fill("#cost", String(cost));
    await page.click("#make [type=submit]");
  }

  async function check(hash) {
    await page.fill("#hash", hash);
    await page.click("#check [type=submit]");
    return verdict("check");
  }

  /** The library drops an aborted job, so this fails where the page only hides the work. */
  async function expectWorkToStop(form, stop) {
    const completed = () => page.evaluate(() => bcrypt.status().completed);
    await page.waitForFunction((id) => document.querySelector(`#${id} progress`).value > 0, form);
    const before = await completed();
    await stop();
    await page.waitForFunction(() => bcrypt.status().running === 0);
    expect(await completed()).to.equal(before);
  }

  it("hashes, copies and checks by keyboard alone, with a moving bar", async () => {
    await page.keyboard.type("correct horse");
    await press("Tab", "Tab", "ArrowRight", "ArrowRight", "Tab", "Enter");
    await page.waitForFunction(() => {
      const { value } = document.querySelector("progress");
      return value > 0 && value < 1;
    });
    const hash = await madeHash();
    expect([bcryptjs.getRounds(hash), bcryptjs.compareSync("correct horse", hash)]).to.eql([
      14,
      true,
    ]);
    await press("Tab", "Enter");
    await status("make").getByText("Copied").waitFor();
    await press("Tab", "ControlOrMeta+v", "Enter");
    expect(await page.inputValue("#hash")).to.equal(hash);
    expect(await verdict("check")).to.include("matches");
  });

  it("selects the hash where it may not copy, as on plain HTTP", async () => {
    await page.evaluate(() => delete Navigator.prototype.clipboard);
    await hashAtCost("a", 4);
    await page.click("#copy");
    expect(await verdict("make")).to.include("selected");
    expect(await page.evaluate(() => String(getSelection()))).to.equal(await madeHash());
  });

  it("keeps a pasted hash through Enter, so that a wrong password does not match", async () => {
    await page.fill("#hash", HASH_OF_A);
    await page.fill("#password", "wrong");
    await press("Enter");
    await madeHash();
    await page.click("#check [type=submit]");
    expect(await verdict("check")).to.include("does not match");
    expect(await page.inputValue("#hash")).to.equal(HASH_OF_A);
  });

  it("cancels a hash or a check, and keeps the keyboard's place", async () => {
    await page.fill("#hash", hashAt(17));
    await page.fill("#cost", "17");
    for (const form of ["make", "check"]) {
      await page.press(`#${form} [type=submit]`, "Enter");
      await expectWorkToStop(form, () => press("Tab", "Enter"));
      expect(await verdict(form)).to.equal("Cancelled.");
      expect(await page.locator(`#${form} [type=submit]:focus`).count()).to.equal(1);
    }
  });

  it("replaces a slow hash with a quick one", async () => {
    await hashAtCost("a", 17);
    await page.click("#make [type=submit]");
    await hashAtCost("a", 4);
    expect(await madeHash()).to.match(/^\$2b\$04\$/);
    expect(await page.evaluate(() => bcrypt.status())).to.include({ running: 0, completed: 1 });
  });

  it("stops when the input is corrected", async () => {
    await hashAtCost("typo", 17);
    await expectWorkToStop("make", () => page.fill("#password", "right"));
    expect(await verdict("make")).to.include("the input changed");
    expect(await page.isVisible("#made")).to.equal(false);

    await page.fill("#hash", hashAt(17));
    await press("Enter");
    await expectWorkToStop("check", () => page.fill("#password", "other"));
    expect(await verdict("check")).to.include("the input changed");
  });

  it("takes a result away when its input changes, and only then", async () => {
    const EDITS = [
      [() => page.check("#show"), true, true],
      [() => page.fill("#hash", "x"), true, false],
      [() => page.fill("#cost", "5"), false, true],
      [() => page.fill("#password", "b"), false, false],
    ];
    for (const [edit, ...stays] of EDITS) {
      await hashAtCost("a", 4);
      await madeHash();
      await check(HASH_OF_A);
      await edit();
      const shown = [await page.isVisible("#made"), (await verdict("check")) !== ""];
      expect(shown, String(edit)).to.eql(stays);
    }
  });

  it("agrees with its controls after Back", async () => {
    await page.fill("#cost", "4");
    await page.check("#show");
    await page.goto("about:blank");
    await page.goBack();
    await page.click("#make [type=submit]");
    const cost = String(bcryptjs.getRounds(await madeHash()));
    expect([await page.textContent("#cost-value"), await page.inputValue("#cost")]).to.eql([
      cost,
      cost,
    ]);
    const isShown = (await page.getAttribute("#password", "type")) === "text";
    expect(await page.isChecked("#show")).to.equal(isShown);
  });

  it("reads a hash inside a name, quotes, escapes or invisible characters", async () => {
    const stored = bcryptjs.hashSync("a", "$2b$04$abcdefghij/lmnopqrstuu");
    const AROUND = ['"#"', "'#'", "“#”", "”#”", "„#“", "«#»", "`#`", "b'#'", '  "#",', '\\"#\\"'];
    const NAMED = ["user:#", "HASH='#'", '{"hash": "#"}', "ada:#:19000:0:::", "{bcrypt}#"];
    const BRACKETED = ["[#]", "(#)", "<#>", "{#}", "「#」", '["#"]', "<hash>#</hash>"];
    const FOLLOWED = [
      "# is ada's",
      "#  # set in 2020",
      "#\t1",
      "#!",
      "# costs $5",
      "#…",
      "1,ada,#,2",
    ];
    const forms = [
      ...["$$$$", "\\\\$", "\\$\\$", "\\\\u0024"].map((twice) => stored.split("$").join(twice)),
      encodeURIComponent(encodeURIComponent(stored)),
      ...[...AROUND, ...NAMED, ...BRACKETED, ...FOLLOWED, "\u200b#", "#\u2060"].map((form) =>
        form.replace("#", () => stored),
      ),
      ...["$$", "\\$", "\\u0024"].map((dollar) => stored.split("$").join(dollar)),
      stored.replace("/", "\\/"),
      stored.replace("/", "\u200b/\u00ad"),
      encodeURIComponent(stored),
    ];
    await page.fill("#password", "a");
    for (const form of forms) expect(await check(form), form).to.match(/matches.*extra characters/);
    expect(await check(` ${stored} `)).to.equal("The password above matches this hash.");
    await page.fill("#password", "b");
    expect(await check(`user:${stored}`)).to.include("does not match");
  });

  it("says beside the answer that a password is empty, or was not all checked", async () => {
    await hashAtCost("", 4);
    expect(await check(await madeHash())).to.match(/matches.*is empty/);
    expect(await verdict("make")).to.include("is empty");
    expect(await check(HASH_OF_A)).to.match(/does not match.*is empty/);
    await page.fill("#password", `${"x".repeat(72)}y`);
    expect(await check(bcryptjs.hashSync("x".repeat(72), 4))).to.match(/matches.*first 72 bytes/);
  });

  it("is green only for a match that needs no caution", async () => {
    const long = "x".repeat(72);
    const TONES = [
      [long, bcryptjs.hashSync(long, 4), "good"],
      [`${long}y`, bcryptjs.hashSync(long, 4), "warning"],
      ["", bcryptjs.hashSync("", 4), "warning"],
      ["a", `"${HASH_OF_A}"`, "warning"],
      ["b", `"${HASH_OF_A}"`, "bad"],
    ];
    for (const [password, hash, tone] of TONES) {
      await page.fill("#password", password);
      await check(hash);
      expect(await status("check").getAttribute("class"), password).to.equal(tone);
    }
  });

  it("tells a phone to leave what is typed alone", async () => {
    await page.check("#show");
    for (const id of ["#password", "#hash"]) {
      const names = ["autocapitalize", "autocorrect", "spellcheck"];
      const values = await Promise.all(names.map((name) => page.getAttribute(id, name)));
      expect(values).to.eql(["none", "off", "false"]);
    }
  });

  const SELECTIONS = {
    "a triple click on it": () => page.click("#made", { clickCount: 3 }),
    "a triple click beside it": ({ right, y }) => page.mouse.click(right - 4, y, { clickCount: 3 }),
    "a drag from its right": ({ left, right, y }) => drag(right - 4, left + 3, y),
    "a drag from its left": ({ left, right, y }) => drag(left + 3, right - 4, y),
    "a drag from outside its box to the button": ({ left, right, y }) =>
      drag(left - 8, right + 40, y),
  };

  async function drag(from, to, y) {
    await page.mouse.move(from, y);
    await page.mouse.down();
    await page.mouse.move(to, y, { steps: 5 });
    await page.mouse.up();
  }

  for (const [name, select] of Object.entries(SELECTIONS)) {
    it(`copies only the hash after ${name}`, async () => {
      await hashAtCost("a", 4);
      await madeHash();
      const { x, y, width, height } = await page.locator("#result p").boundingBox();
      await select({ left: x, right: x + width, y: y + height / 2 });
      await press("ControlOrMeta+c");
      await page.evaluate(() => document.body.append(document.createElement("textarea")));
      await page.press("textarea", "ControlOrMeta+v");
      expect(await page.inputValue("textarea")).to.equal(await madeHash());
    });
  }

  it("tells a wrong password from a bad hash, in its own words", async () => {
    const withAt = (at, text) => HASH_OF_A.slice(0, at) + text + HASH_OF_A.slice(at + text.length);
    const VERDICTS = [
      [HASH_OF_A, "does not match"],
      [hashAt(31), "cost 31, and this page takes 4 to 17"],
      [withAt(0, "$2b$03$"), "cost 3, and"],
      [withAt(0, "$2b$18$"), "cost 18, and"],
      [HASH_OF_A.slice(0, 50), "60 characters, and this one breaks off after 50"],
      [`[${HASH_OF_A.slice(0, 50)}] is ada's`, "breaks off after 50"],
      [`${HASH_OF_A}abc`, "runs on to 63"],
      ...["", '"', "ada:"].map((before) => [
        before + HASH_OF_A.slice(1),
        "start with a dollar sign",
      ]),
      ...[3, 10, 40].map((at) => [HASH_OF_A.slice(0, at) + " " + HASH_OF_A.slice(at), "a space"]),
      ...[10, 40].map((at) => [withAt(at, " "), `breaks off after ${at}`]),
      ...[10, 40, 59].map((at) => [withAt(at, "…"), "an ellipsis"]),
      [`${HASH_OF_A.slice(0, 20)}...`, "an ellipsis"],
      [withAt(57, "..."), "three dots"],
      [withAt(10, "+"), "breaks off after 10"],
      [withAt(40, "é"), "breaks off after 40"],
      [`ada:${HASH_OF_A},bob:${HASH_OF_A}`, "more than one"],
      ...["$wp", "bcrypt_sha256$", "$wrap1,md5"].map((head) => [
        head + HASH_OF_A,
        "only plain bcrypt",
      ]),
      ...[withAt(0, "$2x$04$"), "<b>".repeat(20)].map((text) => [text, "no hash that it can read"]),
    ];
    for (const [hash, expected] of VERDICTS) expect(await check(hash), hash).to.include(expected);
  });

  it("fits a screen 320 px wide, at work and with a result", async () => {
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await page.setViewportSize({ width: 320, height: 568 });
    await hashAtCost("a", 4);
    await madeHash();
    await page.fill("#hash", hashAt(17));
    await press("Enter");
    expect(await width()).to.equal(320);
  });

  it("shows each result on a small screen, whose controls fit a finger", async () => {
    const boxOf = (selector) => page.locator(selector).boundingBox();
    const bottomOf = ({ y, height }) => Math.floor(y + height);
    await page.setViewportSize({ width: 320, height: 568 });
    await hashAtCost("a", 4);
    await madeHash();
    expect(await page.evaluate(() => scrollY)).to.equal(0);
    expect(bottomOf(await boxOf("#result"))).to.be.at.most(568);
    for (const control of await page.locator(":is(input, button):visible").all()) {
      expect((await control.boundingBox()).height).to.be.at.least(44);
    }
    await check(`user:${HASH_OF_A}`);
    expect(bottomOf(await boxOf("#check [role=status]"))).to.be.at.most(568);
  });

  for (const script of ["index.min.js", "pasted.js", "page.js"]) {
    it(`says on its first screen that ${script} did not load, and offers no form`, async () => {
      expect(await page.isVisible("#not-loaded")).to.equal(false);
      await page.setViewportSize({ width: 320, height: 568 });
      await page.route(`**/${script}`, (route) => route.abort());
      await page.reload();
      const { y, height } = await page.locator("#not-loaded").boundingBox();
      expect(y + height).to.be.below(568);
      expect([await page.isVisible("#make"), await page.isVisible("#loading")]).to.eql([
        false,
        false,
      ]);
      expect(complaints.splice(0).join()).to.match(/^Failed to load resource[^,]*$/);
    });
  }

  it("shows no error while a script is still on its way", async () => {
    const held = new Promise((resolve) => page.route("**/page.js", resolve));
    await page.reload({ waitUntil: "commit" });
    await page.getByText("Loading").waitFor();
    expect(await page.locator(".bad:visible").count()).to.equal(0);
    await (await held).continue();
    await page.waitForSelector("#password:focus");
    await page.waitForSelector("#loading", { state: "hidden" });
    expect(await page.locator(".bad:visible").count()).to.equal(0);
  });

  it("says only that it needs JavaScript, where that is off", async () => {
    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(PAGE);
    expect(await plain.locator(".card:visible").allTextContents()).to.eql([
      "This page needs JavaScript.",
    ]);
    await plain.close();
  });

  it("warns past 72 bytes", async () => {
    await page.fill("#password", "é".repeat(36));
    expect(await page.textContent("#too-long")).to.equal("");
    await press("x");
    expect(await page.textContent("#too-long")).to.include("72 bytes");
  });
});
