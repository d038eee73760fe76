import { fromRoot } from "../../tests/support/paths.js";
import { tool } from "../../tests/matrix/support/tools.js";
import { contestant, withField } from "../contest.js";
import { NODE_24, installMatrix, versionOf } from "../engines.js";
import { NO_THREADS, OURS } from "../libraries.js";
import { atMost, byName, median, quietAgainstBase, quietAtLeast, seriesOf } from "../report.js";

// These need the matrix's packages.
await installMatrix();
const { launchChromium, open, serve } = await import("../../tests/matrix/support/browser.js");
const { runInHermes } = await import("../../tests/matrix/support/hermes.js");

const SCRIPTS = {
  [NO_THREADS]: "/umd/index.min.js",
  bcryptjs: "/node_modules/bcryptjs/umd/index.js",
};
const ROUNDS = 20;

async function contest(runtime, version, names, race, leastForOne = 1.15) {
  const one = seriesOf(await race(ROUNDS, "blocking", {}), "ms");
  const burst = seriesOf(
    await race(ROUNDS, "atOnce", { length: 24, cost: 8 }, [NO_THREADS, "bcryptjs"]),
    "ms",
  );
  return {
    tables: [
      byName(`${runtime} ${version}, against bcryptjs`, names, {
        ...quietAgainstBase("One hash", one, "bcryptjs"),
        ...quietAgainstBase("24 at once at cost 8", burst, "bcryptjs"),
      }),
    ],
    targets: [
      quietAtLeast(`${runtime}: one hash, × bcryptjs`, one[NO_THREADS], one.bcryptjs, leastForOne),
      quietAtLeast(
        `${runtime}: 24 at once on one core, × bcryptjs`,
        burst[NO_THREADS],
        burst.bcryptjs,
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
      const { TASKS } = await import("/bench/tasks.js");
      return TASKS[task]({ compare, compareNow: compareSync }, argument);
    };
    return { run: (...task) => page.evaluate(inPage, task), stop: () => page.close() };
  }
  const names = Object.keys(SCRIPTS);
  return withField(names, start, async (race) => {
    const result = await contest("Chromium", browser.version(), names, race);
    const rounds = await race(2, "yielding", null, [NO_THREADS], { warmUp: false });
    const yielding = median(seriesOf(rounds, "ratio")[NO_THREADS]);
    result.targets.push(
      atMost("Chromium: an async cost-14 hash's time, × a sync one's", yielding, 1.15),
    );
    return result;
  }).finally(() => browser.close());
}

async function onServer(name, runtime, { more = [], leastForOne }) {
  const version = await versionOf(runtime[0]);
  const names = [NO_THREADS, ...more, "bcryptjs"];
  const start = (each) => contestant(each, { runtime, oneCore: true });
  return withField(names, start, (race) => contest(name, version, names, race, leastForOne));
}

async function withoutJit() {
  const runtime = [NODE_24, "--jitless"];
  const names = [OURS, "bcryptjs"];
  const start = (name) => contestant(name, { runtime, oneCore: true });
  const jitless = await withField(names, start, async (race) => {
    return seriesOf(await race(ROUNDS, "blocking", { cost: 6 }), "ms");
  });
  const hermes = JSON.parse(await runInHermes(fromRoot("bench/programs/hermes.js"), "browser"));
  return {
    tables: [
      byName("One hash at cost 6 with no JIT, against bcryptjs", names, {
        ...quietAgainstBase("Hermes 0.12", hermes, "bcryptjs"),
        ...quietAgainstBase("node --jitless", jitless, "bcryptjs"),
      }),
    ],
    targets: [
      quietAtLeast("Hermes: one hash, × bcryptjs", hermes[OURS], hermes.bcryptjs, 1.1),
      quietAtLeast("node --jitless: one hash, × bcryptjs", jitless[OURS], jitless.bcryptjs, 0.9),
    ],
  };
}

export async function measure() {
  const results = [
    await inChromium(),
    await onServer("Bun", [tool("bun")], { more: ["Bun.password"] }),
    await onServer("Deno", [tool("deno"), "run", "--allow-read"], { leastForOne: 1.35 }),
    await withoutJit(),
  ];
  return {
    title: "Other runtimes",
    tables: results.flatMap(({ tables }) => tables),
    targets: results.flatMap(({ targets }) => targets),
  };
}
