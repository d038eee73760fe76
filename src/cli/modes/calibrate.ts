// --calibrate
import { hash, status } from "../../compat/bcryptjs/api.js";
import { calibrate } from "../../passwords/index.js";
import { MAX_COST } from "../../support/validate.js";
import type { Command } from "../arguments/flags.js";
import { print } from "../output.js";
import { duration, withProgress } from "../progress.js";
import { UsageError } from "../usage-error.js";

const FIRST_SAFE_COST = 10;
const LAST_USUAL_COST = 14;

const SAMPLE_COST = 9;
const SAMPLES_PER_THREAD = 16;
/** The fastest round counts, since the first waits for threads and the compiler. */
const ROUNDS = 3;
/** The burst runs in the background, so that a server's `BCRYPT_MAX_PENDING` cannot refuse it. */
const IN_BACKGROUND = { background: true };

/** Measures iterations of bcrypt's loop a second, with every lane and thread busy. */
async function busyRate(onProgress: (fraction: number) => void): Promise<number> {
  const length = SAMPLES_PER_THREAD * Math.max(status().maxThreads, 1);
  let ms = Infinity;
  for (let round = 1; round <= ROUNDS; round++) {
    const started = performance.now();
    await Promise.all(Array.from({ length }, () => hash("", SAMPLE_COST, IN_BACKGROUND)));
    ms = Math.min(ms, performance.now() - started);
    onProgress(round / ROUNDS);
  }
  return (1000 * length * 2 ** SAMPLE_COST) / ms;
}

export async function calibrateTable({ argument = "250" }: Command): Promise<number> {
  const targetMs = Number(argument);
  if (!/^[\d.]+$/.test(argument) || !(targetMs > 0)) {
    throw new UsageError("--calibrate takes a number of milliseconds above 0");
  }
  const { chosen, rate } = await withProgress(async (onProgress) => ({
    chosen: await calibrate({ targetMs }),
    rate: await busyRate(onProgress),
  }));

  const lastCost = Math.min(Math.max(chosen.cost + 1, LAST_USUAL_COST), MAX_COST);
  await print("cost  time a hash  logins a second");
  for (let cost = FIRST_SAFE_COST; cost <= lastCost; cost++) {
    const time = duration(chosen.ms * 2 ** (cost - chosen.cost));
    const logins = Number((rate / 2 ** cost).toPrecision(3));
    await print(String(cost).padStart(4) + time.padStart(13) + String(logins).padStart(17));
  }
  const floor =
    chosen.ms > targetMs ? " It takes longer than that, but a lower cost is not safe." : "";
  await print(`\nFor ${targetMs} ms, choose cost ${chosen.cost}.${floor}`);
  return 0;
}
