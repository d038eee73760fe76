import { contestant, interleave, withField } from "../contest.js";
import { NODES, NODE_24 } from "../engines.js";
import { ADDON, BARE_KERNEL, JS_KERNEL, NODE_RS, NO_THREADS, OURS, PEERS } from "../libraries.js";
import { forCpu } from "../machine.js";
import { byName, quiet, quietAgainstBase, quietAtLeast, seriesOf } from "../report.js";

const NAMES = [OURS, NO_THREADS, BARE_KERNEL, JS_KERNEL, ...PEERS];
const ROUNDS = 40;
const FOUR_AT_ONCE = { "Node 24": 2.75, "Node 20": 2.6 };

/** The main engine also has the work that is only reported. */
async function timesOn(node) {
  const isMain = node === NODE_24;
  const start = (name) => contestant(name, { oneCore: true, runtime: [node] });
  return withField(NAMES, start, async (race, field) => {
    const times = async (...args) => seriesOf(await race(...args), "ms");
    const others = isMain ? [JS_KERNEL, "hash-wasm", "bcryptjs", "bcrypt-ts"] : [];
    const one = await times(ROUNDS, "blocking", {}, [OURS, ADDON, NODE_RS, ...others]);
    await interleave(1, [OURS, NO_THREADS], (name) => field[name].run("warmUp"));
    const four = await times(ROUNDS, "atOnce", { length: 4 }, [
      OURS,
      NO_THREADS,
      BARE_KERNEL,
      ADDON,
    ]);
    const few = (length) => (isMain ? times(ROUNDS / 2, "atOnce", { length }, [OURS, ADDON]) : {});
    const [two, three] = [await few(2), await few(3)];
    const twelve = await times(ROUNDS / 2, "atOnce", { length: 12, cost: 8 }, [
      JS_KERNEL,
      "bcryptjs",
    ]);
    return { one, two, three, four, twelve };
  });
}

function tablesOf(engine, { one, two, three, four, twelve }) {
  const few = two[OURS] && {
    ...quietAgainstBase("2 at once", two, ADDON),
    ...quietAgainstBase("3 at once", three, ADDON),
  };
  return [
    byName(
      `${engine}, against the addon`,
      Object.keys(one),
      quietAgainstBase("One hash", one, ADDON),
    ),
    byName(`${engine}, against the addon`, Object.keys(four), {
      ...few,
      ...quietAgainstBase("4 at once", four, ADDON),
    }),
    byName(
      `${engine}, against bcryptjs`,
      Object.keys(twelve),
      quietAgainstBase("12 at once at cost 8", twelve, "bcryptjs"),
    ),
  ];
}

function targetsOf(engine, { one, four, twelve }) {
  const [fastest] = [one[ADDON], one[NODE_RS]].sort((a, b) => quiet(a) - quiet(b));
  const targets = [
    ["one hash, × the fastest native peer", one[OURS], fastest, 0.97],
    [
      "4 at once on one core, × the addon",
      four[OURS],
      four[ADDON],
      forCpu(FOUR_AT_ONCE[engine], 1.75),
    ],
    ["4 at once through a thread, × the kernel alone", four[OURS], four[BARE_KERNEL], 0.97],
    ["JavaScript kernel, one hash, × bcryptjs", one[JS_KERNEL], one.bcryptjs, 1.1],
    ["JavaScript kernel, 12 at once, × bcryptjs", twelve[JS_KERNEL], twelve.bcryptjs, 2.2],
  ];
  const measured = targets.filter(([, own]) => own);
  return measured.map(([work, ...figures]) => quietAtLeast(`${engine}: ${work}`, ...figures));
}

export async function measure() {
  const results = [];
  for (const [engine, node] of Object.entries(NODES)) results.push([engine, await timesOn(node)]);
  const [[, main]] = results;
  return {
    title: "One core",
    tables: results.flatMap((each) => tablesOf(...each)),
    targets: results.flatMap((each) => targetsOf(...each)),
    figures: { oneHashMs: main.one },
  };
}
