import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import bcrypt from "bcrypt-shoal";
import { fromRoot } from "../../tests/support/paths.js";
import { runOnFile, scratchFolder, succeed } from "../../tests/support/process.js";
import { interleave } from "../contest.js";
import { OURS } from "../libraries.js";
import {
  againstBase,
  atLeast,
  atMost,
  byName,
  figure,
  median,
  ratio,
  seriesOf,
  spread,
} from "../report.js";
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

const CSV = ["--csv", "password"];
const MORE_CELLS = "jo@example.com,2026-01-01 12:00:00,2026-01-02 12:00:00,true,NL,,Utrecht";

/** Each has its flags, its header, and a row for a password. */
const TABLES = {
  "Plain lines": [[], "first", (password) => password],
  "Plain lines with symbols": [[], "first", (password) => password.replace(" ", "=P&ss$:")],
  "CSV, 3 columns": [CSV, "id,name,password", (password, id) => `${id},"Doe, Jo",${password}`],
  "CSV below a title": [CSV, "Users\nid,name,password", (password, id) => `${id},Jo,${password}`],
  "CSV, 10 columns": [
    CSV,
    "id,name,password,email,created,changed,active,country,note,town",
    (password, id) => `${id},"Doe, Jo",${password},${MORE_CELLS}`,
  ],
};

/** The file's last row is a placeholder, so the whole process is its check. */
async function checkOf([flags, header, rowOf], count, folder) {
  const path = join(folder, "table");
  writeFileSync(path, [header, ...[...linesOf(count - 1), "NULL"].map(rowOf)].join("\n"));
  let result;
  const ms = await timed(async () => {
    result = await runOnFile(process.execPath, [...WITH_PEAK, "--lines", ...flags], path);
  });
  const isWhole = new RegExp(`: (Line|Row) ${count + header.split("\n").length}: `).test(
    result.stderr,
  );
  check(isWhole && result.stdout === "", "the check of a file");
  const peak = result.stderr.trim().split("\n").at(-1);
  return { rate: (1000 * count) / ms, megabytes: Number(peak) / 1000 };
}

async function measureChecks() {
  const folder = scratchFolder();
  const names = Object.keys(TABLES);
  const checksOf = (rounds, count) =>
    interleave(rounds, names, (name) => checkOf(TABLES[name], count, folder), { warmUp: false });
  const million = await checksOf(3, 1_000_000);
  const rates = seriesOf(million, "rate");
  const peaks = seriesOf(million, "megabytes");
  const doubled = seriesOf(await checksOf(1, 2_000_000), "megabytes");
  return {
    table: byName("The check of a million rows", names, {
      "Rows, a second": (name) => spread(rates[name]),
      "Peak memory, MB": (name) => spread(peaks[name]),
    }),
    targets: names.flatMap((name) => [
      atLeast(`${name}: rows checked a second`, median(rates[name]), 50_000),
      atMost(
        `${name}: peak memory, two million × one`,
        doubled[name][0] / median(peaks[name]),
        1.1,
      ),
    ]),
  };
}

/** Each makes a row of a certain size, for the header and for ten users. */
const WIDE_ROWS = {
  "Many columns": (size) => Array.from({ length: size / 8 }, (_, at) => at).join(),
  "A cell of combining accents": (size) => `a${"\u0301\u0316".repeat(size / 4)}`,
};

async function wideMs(cells) {
  const input = `password,${cells}\n${`secret,${cells}\n`.repeat(10)}`;
  return timedHashes(["secret"], async () => {
    const [, first] = await output([COMMANDS[OURS], "--lines", "4", ...CSV], input);
    return first.split(",", 1);
  });
}

async function measureWidths() {
  const targets = [];
  for (const [name, cellsOf] of Object.entries(WIDE_ROWS)) {
    const ms = await interleave(3, ["100000", "1000000"], (size) => wideMs(cellsOf(Number(size))));
    targets.push(
      atMost(`${name}: time for ten times the input`, ratio(ms[1000000], ms[100000]), 12),
    );
  }
  return targets;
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
  // V8's young generation grows until about 100,000 rows are hashed.
  const peak = { 100000: await peakMegabytes(100_000), 200000: await peakMegabytes(200_000) };
  const csv = { 100000: await csvPeakMegabytes(100_000), 200000: await csvPeakMegabytes(200_000) };
  const checks = await measureChecks();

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
      checks.table,
    ],
    targets: [
      atLeast("bcrypt secret 10, × bcryptjs's command", ratio(whole.bcryptjs, whole[OURS]), 1),
      atLeast("--lines, × the library", ratio(rate[names[0]], rate[names[1]]), 0.9),
      atMost("Peak memory of 200,000 lines, × of 100,000", peak[200000] / peak[100000], 1.1),
      atMost("Peak memory of 200,000 CSV rows, × of 100,000", csv[200000] / csv[100000], 1.1),
      ...checks.targets,
      ...(await measureWidths()),
    ],
  };
}
