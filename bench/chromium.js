// Contestants that are pages with a script tag. They need the matrix.
import { launchChromium, open, serve } from "../tests/matrix/support/browser.js";
import { fromRoot } from "../tests/support/paths.js";
import { BCRYPTJS, OURS } from "./libraries.js";

const SCRIPTS = { [OURS]: "/umd/index.min.js", [BCRYPTJS]: "/node_modules/bcryptjs/umd/index.js" };

async function inPage([task, argument]) {
  const { compare, compareSync } = globalThis.bcrypt;
  const { TASKS } = await import("/bench/tasks.js");
  return TASKS[task]({ compare, compareNow: compareSync }, argument);
}

/** `use` gets a function that starts a library's contestant, and Chromium's version. */
export async function withChromium(use) {
  const origin = await serve(fromRoot());
  const browser = await launchChromium();
  async function startPage(library) {
    const { page } = await open(browser, `${origin}/bench/programs/page.html`);
    await page.addScriptTag({ url: SCRIPTS[library] });
    return { run: (...task) => page.evaluate(inPage, task), stop: () => page.close() };
  }
  return use(startPage, parseInt(browser.version())).finally(() => browser.close());
}
