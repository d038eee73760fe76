// bcrypt-shoal against bcryptjs, in the other runtimes that are installed. None uses threads.
import { existsSync } from "node:fs";
import { OFFLINE, fromMatrix } from "../../tests/matrix/support/tools.js";
import { fromRoot } from "../../tests/support/paths.js";
import { succeed } from "../../tests/support/process.js";
import { contestant, withField } from "../contest.js";
import { BCRYPTJS, NO_THREADS, OURS } from "../libraries.js";
import { findProgram } from "../machine.js";
import { gathered, quietAtLeast, seriesOf } from "../report.js";
import { speedRow } from "../rows.js";

const NAMES = [OURS, BCRYPTJS];
const ROUNDS = 12;

const hasMatrix = () => existsSync(fromMatrix("node_modules"));
const skipped = (runtime, why) => ({ notes: [`${runtime} was skipped: ${why}.`] });

function resultOf(work, times, least) {
  return {
    rows: [speedRow(`${work}, ms`, times)],
    targets: [quietAtLeast(`${work}, × bcryptjs`, times[OURS], times[BCRYPTJS], least)],
  };
}

async function withJit(runtime, race) {
  const one = seriesOf(await race(ROUNDS, "blocking", {}), "ms");
  const burst = seriesOf(await race(ROUNDS, "atOnce", { length: 12, cost: 8 }), "ms");
  return [
    resultOf(`${runtime}: one hash`, one, 1.15),
    resultOf(`${runtime}: each of twelve at once at cost 8`, burst, 2.3),
  ];
}

async function inChromium() {
  if (!hasMatrix() || !findProgram("chromium")) return skipped("Chromium", "it needs the matrix");
  const { withChromium } = await import("../chromium.js");
  return withChromium((startPage, version) =>
    withField(NAMES, startPage, (race) => withJit(`Chromium ${version}`, race)),
  );
}

function inRuntime(runtime, use) {
  const start = (name) => contestant(name === OURS ? NO_THREADS : name, { runtime, oneCore: true });
  return withField(NAMES, start, use);
}

async function onServer(name, ...args) {
  const program = findProgram(name.toLowerCase());
  if (!program) return skipped(name, "it is not on the PATH");
  const { stdout } = await succeed(program, ["--version"], { env: OFFLINE });
  const [version] = /\d+\.\d+/.exec(stdout);
  return inRuntime([program, ...args], (race) => withJit(`${name} ${version}`, race));
}

function inJitlessNode() {
  return inRuntime([process.execPath, "--jitless"], async (race) => {
    const times = seriesOf(await race(ROUNDS, "blocking", { cost: 6 }), "ms");
    return resultOf("`node --jitless`: one hash at cost 6", times, 0.9);
  });
}

async function inHermes() {
  if (!hasMatrix()) return skipped("Hermes", "it needs the matrix");
  const { runInHermes } = await import("../../tests/matrix/support/hermes.js");
  const times = JSON.parse(await runInHermes(fromRoot("bench/programs/hermes.js"), "browser"));
  return resultOf("Hermes 0.12: one hash at cost 6", times, 1.1);
}

export async function measure() {
  const results = [
    await inChromium(),
    await onServer("Bun"),
    await onServer("Deno", "run", "--allow-read"),
    await inJitlessNode(),
    await inHermes(),
  ].flat();
  return {
    title: "Other runtimes",
    rows: gathered(results, "rows"),
    notes: gathered(results, "notes"),
    targets: gathered(results, "targets"),
  };
}
