import { launchChromium, open, serve } from "../../tests/matrix/support/browser.js";
import { tool } from "../../tests/matrix/support/tools.js";
import { fromRoot } from "../../tests/support/paths.js";
import { succeed } from "../../tests/support/process.js";
import { contestant, withField } from "../contest.js";
import { OURS } from "../libraries.js";
import { againstBase, atLeast, atMost, byName, median, ratio, seriesOf } from "../report.js";

const SCRIPTS = { [OURS]: "/umd/index.min.js", bcryptjs: "/node_modules/bcryptjs/umd/index.js" };
const NO_THREADS = `${OURS}, no threads`;

async function contest(runtime, version, names, race) {
  const [one, burst] = [
    seriesOf(await race(15, "blocking", 3), "ms"),
    seriesOf(await race(9, "atOnce", 24), "rate"),
  ];
  const oneCore = burst[NO_THREADS] ?? burst[OURS];
  return {
    tables: [
      byName(`${runtime} ${version}, against bcryptjs`, names, {
        ...againstBase("One hash, ms", one, "bcryptjs", "time"),
        ...againstBase("24 at once, a second", burst, "bcryptjs", "rate"),
      }),
    ],
    targets: [
      atLeast(`${runtime}: one hash, × bcryptjs`, ratio(one.bcryptjs, one[OURS]), 1.15),
      atLeast(
        `${runtime}: 24 at once on one core, × bcryptjs`,
        ratio(oneCore, burst.bcryptjs),
        2.3,
      ),
    ],
  };
}

async function inChromium() {
  const [browser, origin] = [await launchChromium(), await serve(fromRoot())];
  async function start(name) {
    const { page } = await open(browser, `${origin}/bench/programs/page.html`);
    await page.addScriptTag({ url: SCRIPTS[name] });
    const inPage = async ([task, argument]) => {
      const { compare, compareSync } = globalThis.bcrypt;
      return (await import("/bench/tasks.js")).TASKS[task](
        { compare, compareNow: compareSync },
        argument,
      );
    };
    return { run: (...task) => page.evaluate(inPage, task), stop: () => page.close() };
  }
  const names = Object.keys(SCRIPTS);
  return withField(names, start, async (race) => {
    const result = await contest("Chromium", browser.version(), names, race);
    const yielding = seriesOf(await race(5, "yielding", null, [OURS]), "ratio")[OURS];
    result.targets.push(
      atMost("Chromium: an async cost-14 hash's time, × a sync one's", median(yielding), 1.15),
    );
    return result;
  }).finally(() => browser.close());
}

async function onServer(name, runtime, ...more) {
  const [version] = /[\d.]{5,}/.exec((await succeed(runtime[0], ["--version"])).stdout);
  const names = [OURS, NO_THREADS, ...more, "bcryptjs"];
  const start = (each) =>
    contestant(each === NO_THREADS ? OURS : each, { runtime, oneCore: each === NO_THREADS });
  return withField(names, start, (race) => contest(name, version, names, race));
}

export async function measure() {
  const results = [
    await inChromium(),
    await onServer("Bun", [tool("bun")], "Bun.password"),
    await onServer("Deno", [tool("deno"), "run", "--allow-read"]),
  ];
  return {
    title: "Other runtimes",
    tables: results.flatMap(({ tables }) => tables),
    targets: results.flatMap(({ targets }) => targets),
  };
}
