import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import bcrypt from "bcrypt-shoal";
import { fromRoot } from "../../tests/support/paths.js";
import { succeed } from "../../tests/support/process.js";
import { interleave } from "../contest.js";
import { OURS } from "../libraries.js";
import { againstBase, atLeast, atMost, byName, figure, ratio } from "../report.js";
import { check, timed } from "../tasks.js";

const COMMANDS = {
  [OURS]: fromRoot("bin/bcrypt"),
  bcryptjs: fromRoot("node_modules/bcryptjs/bin/bcrypt"),
};
const LINE_BYTES = 61;
const linesOf = (length) => Array.from({ length }, (_, line) => `password ${line}`);

/** Times `make`, and then checks every sixteenth of the hashes that it resolves to. */
async function timedHashes(passwords, make) {
  let hashes;
  const ms = await timed(async () => (hashes = await make()));
  const opened = await Promise.all(
    passwords.map((password, at) => at % 16 > 0 || bcrypt.compare(password, hashes[at])),
  );
  check(opened.every(Boolean), "the command");
  return ms;
}

const output = async (args, input) =>
  (await succeed(process.execPath, args, { input })).stdout.split("\n");

const WITH_PEAK = ["--require", fromRoot("bench/programs/peak-memory.cjs"), COMMANDS[OURS]];

/** The reader takes 2,000 lines a second, which is less than the command makes. */
async function peakMegabytes(count) {
  const child = spawn(process.execPath, [...WITH_PEAK, "--lines", "4"]);
  child.stdin.end(linesOf(count).join("\n"));
  const peak = text(child.stderr);
  let read = 0;
  for await (const chunk of child.stdout) {
    read += chunk.length / LINE_BYTES;
    await sleep(chunk.length / LINE_BYTES / 2);
  }
  check(Math.round(read) === count, "--lines");
  return Number(await peak) / 1000;
}

async function csvPeakMegabytes(count) {
  const rows = linesOf(count).map((password, id) => `${id},"Doe, Jo",${password}`);
  const input = ["id,name,password", ...rows].join("\n");
  const args = [...WITH_PEAK, "--lines", "4", "--csv", "password"];
  const { stdout, stderr } = await succeed(process.execPath, args, { input });
  check(stdout.split(",$2b$04$").length === count + 1, "--csv");
  return Number(stderr) / 1000;
}

export async function measure() {
  const whole = await interleave(11, Object.keys(COMMANDS), (name) =>
    timedHashes(["secret"], () => output([COMMANDS[name], "secret", "10"])),
  );
  const lines = linesOf(640);
  const WAYS = {
    "--lines, as a whole process": () => output([COMMANDS[OURS], "--lines"], lines.join("\n")),
    "the library": () => Promise.all(lines.map((line) => bcrypt.hash(line, 10))),
  };
  const names = Object.keys(WAYS);
  const rate = await interleave(
    2,
    names,
    async (name) => (1000 * lines.length) / (await timedHashes(lines, WAYS[name])),
    { warmUp: false },
  );
  const peak = { 10000: await peakMegabytes(10_000), 100000: await peakMegabytes(100_000) };
  const csv = { 10000: await csvPeakMegabytes(10_000), 100000: await csvPeakMegabytes(100_000) };

  return {
    title: "The command",
    tables: [
      byName(
        "bcrypt secret 10",
        Object.keys(whole),
        againstBase("Whole process, ms", whole, "bcryptjs", "time"),
      ),
      byName("640 lines", names, againstBase("Lines, a second", rate, names[1], "rate")),
      byName("Values at cost 4", Object.keys(peak), {
        "Peak memory of --lines to a slow reader, MB": (count) => figure(peak[count]),
        "Peak memory of --lines --csv, MB": (count) => figure(csv[count]),
      }),
    ],
    targets: [
      atLeast("bcrypt secret 10, × bcryptjs's command", ratio(whole.bcryptjs, whole[OURS]), 1),
      atLeast("--lines, × the library", ratio(rate[names[0]], rate[names[1]]), 0.9),
      atMost("Peak memory of 100,000 lines, × of 10,000", peak[100000] / peak[10000], 1.1),
      atMost("Peak memory of 100,000 CSV rows, × of 10,000", csv[100000] / csv[10000], 1.1),
    ],
  };
}
