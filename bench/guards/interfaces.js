// One hash through each way of calling the library, against native code.
import { join } from "node:path";
import { compareSync } from "bcrypt-shoal";
import { addonFolder, packageFolder } from "../../tests/support/packed.js";
import { succeed } from "../../tests/support/process.js";
import { withChromium } from "../chromium.js";
import { contestant, interleave, withField } from "../contest.js";
import { ADDON, NATIVE, NODE_RS, OURS, POLICY } from "../libraries.js";
import { forCpu } from "../machine.js";
import { byName, quietAgainstBase, quietAtLeast, seriesOf } from "../report.js";
import { fasterNative } from "../rows.js";
import { LEAST_ASYNC, LEAST_SYNC } from "../sections/one-hash.js";
import { PASSWORD, check, timed } from "../tasks.js";

const ROUNDS = 60;
const POLICY_VERIFY = "A policy's `verify`";
const COMMAND = "`bcrypt <input>`";

async function timesOfCalls(startPage) {
  const starters = {
    "`require`": async () => contestant(await packageFolder()),
    "`import`": () => contestant(OURS),
    "The addon's API": async () => contestant(await addonFolder()),
    [POLICY_VERIFY]: () => contestant(POLICY),
    "A script tag in Chromium": () => startPage(OURS),
  };
  const names = [...Object.keys(starters), ...NATIVE];
  const withSyncCall = names.filter((name) => name !== POLICY_VERIFY);
  const start = (name) => starters[name]?.() ?? contestant(name);
  return withField(names, start, async (race) => ({
    sync: seriesOf(await race(ROUNDS, "blocking", {}, withSyncCall), "ms"),
    async: seriesOf(await race(ROUNDS, "atOnce", { length: 1 }), "ms"),
  }));
}

/** The native packages have no command, so each gets the shortest script that does the same. */
async function timesOfCommands() {
  const commands = {
    [COMMAND]: [join(await packageFolder(), "bin/bcrypt")],
    [ADDON]: ["--print", 'require("bcrypt").hashSync(process.argv[1], 10)'],
    [NODE_RS]: ["--print", 'require("@node-rs/bcrypt").hashSync(process.argv[1], { cost: 10 })'],
  };
  return interleave(ROUNDS, Object.keys(commands), async (name) => {
    let result;
    const ms = await timed(async () => {
      result = await succeed(process.execPath, [...commands[name], PASSWORD]);
    });
    check(compareSync(PASSWORD, result.stdout.trim()), name);
    return ms;
  });
}

function resultOf(work, times, least) {
  const names = Object.keys(times);
  const own = names.filter((name) => !NATIVE.includes(name));
  const faster = fasterNative(times);
  return {
    table: byName("", names, quietAgainstBase(work, times, faster)),
    targets: own.map((name) => quietAtLeast(`${work}: ${name}`, times[name], times[faster], least)),
  };
}

export async function measure() {
  const calls = await withChromium(timesOfCalls);
  const results = [
    resultOf("One sync hash", calls.sync, LEAST_SYNC),
    resultOf("One async hash", calls.async, LEAST_ASYNC),
    resultOf("A whole process", await timesOfCommands(), forCpu(1, 0.93)),
  ];
  return {
    title: "Each interface, against the faster native library",
    tables: results.map(({ table }) => table),
    targets: results.flatMap(({ targets }) => targets),
  };
}
