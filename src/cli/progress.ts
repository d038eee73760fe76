// The progress bar changes no terminal setting, so Ctrl-C leaves nothing to restore.

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const BAR_CELLS = 24;

let drawnWidth = 0;

/** Takes the fraction done, or, while the total is unknown, words that say how far the work is. */
export type ShowProgress = (done: number | string) => void;

/** Replaces the bar with `text`. An empty text clears it. */
export function draw(text: string): void {
  if (!text && !drawnWidth) return;
  const line = text.slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(`\r${line.padEnd(drawnWidth)}${line ? "" : "\r"}`);
  drawnWidth = line.length;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 120_000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 7_200_000 ? `${Math.round(ms / 60_000)} min` : `${(ms / 3_600_000).toFixed(1)} h`;
}

function bar(fraction: number, elapsedMs: number): string {
  const cells = "#".repeat(Math.floor(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "-");
  const left = fraction > 0 ? `, ${duration(elapsedMs / fraction - elapsedMs)} left` : "";
  return `[${cells}] ${Math.floor(100 * fraction)}%${left}`;
}

/** On a terminal, shows a bar once `work` has lasted a second, and removes it afterwards. */
export async function withProgress<Result>(
  work: (show: ShowProgress) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const started = Date.now();
  let done: number | string = 0;
  const timer = setInterval(() => {
    const elapsed = Date.now() - started;
    if (elapsed >= QUIET_MS) draw(typeof done === "string" ? done : bar(done, elapsed));
  }, REDRAW_MS);
  try {
    return await work((progress) => (done = progress));
  } finally {
    clearInterval(timer);
    draw("");
  }
}
