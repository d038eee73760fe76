// Results as Markdown. A series is one number for each round.
export function median(series) {
  const sorted = series.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The least value that this share of the series does not exceed. */
export function percentile(series, share) {
  const sorted = series.toSorted((a, b) => a - b);
  return sorted[Math.max(Math.ceil(share * sorted.length) - 1, 0)];
}

/** Of a series of times, the edge of the fastest twentieth. */
export const quiet = (times) => percentile(times, 0.05);

/** From each name's results to each name's series of one field. */
export function seriesOf(results, field) {
  return Object.fromEntries(
    Object.entries(results).map(([name, rounds]) => [name, rounds.map((each) => each[field])]),
  );
}

/** One list of what the sections' results have in this field. */
export const gathered = (results, field) => results.flatMap((result) => result[field] ?? []);

/** The median of the rounds' own ratios. */
export const ratio = (above, below) => median(above.map((value, round) => value / below[round]));

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en");

export function spread(series) {
  if (series.length === 1) return figure(series[0]);
  return `${figure(median(series))} (${figure(Math.min(...series))} to ${figure(Math.max(...series))})`;
}

export function table(head, rows) {
  const lines = [head, head.map(() => "---"), ...rows];
  const widths = head.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  return lines
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

/** A row for each name. Each column is a title and what to print for a name. */
export function byName(title, names, columns) {
  const rows = names.map((name) => [name, ...Object.values(columns).map((cell) => cell(name))]);
  return table([title, ...Object.keys(columns)], rows);
}

/** Two columns: the measured series, and the speed that it means against `base`. */
export function againstBase(title, series, base, kind) {
  const speed = (own) => (kind === "time" ? ratio(series[base], own) : ratio(own, series[base]));
  return {
    [title]: (name) => (series[name] ? spread(series[name]) : ""),
    [`${title.split(",")[0]}, speed ×`]: (name) =>
      series[name] ? speed(series[name]).toFixed(2) : "",
  };
}

/** How many times as fast `own` is as `base`, from their times: quiet, and the median. */
export function speedOf(own, base) {
  return { quiet: quiet(base) / quiet(own), median: ratio(base, own) };
}

const quietAndMedian = (pair, write) => `${write(pair.quiet)} / ${write(pair.median)}`;

/** Two columns from short rounds: the time, and the speed against `base`. */
export function quietAgainstBase(title, times, base) {
  const timeOf = (own) => quietAndMedian({ quiet: quiet(own), median: median(own) }, figure);
  const speed = (own) => quietAndMedian(speedOf(own, times[base]), (value) => value.toFixed(2));
  return {
    [`${title}, ms`]: (name) => (times[name] ? timeOf(times[name]) : ""),
    [`${title}, speed ×`]: (name) => (times[name] ? speed(times[name]) : ""),
  };
}

const target = (work, measured, bound, met) => [work, measured, bound, met ? "yes" : "**no**"];

export function atLeast(work, value, least) {
  return target(work, figure(value), `≥ ${least}`, value >= least);
}

export function atMost(work, value, most) {
  return target(work, figure(value), `≤ ${most}`, value <= most);
}

export function within(work, value, share) {
  return target(work, figure(value), `1 ± ${share}`, Math.abs(value - 1) <= share);
}

function speedTarget(work, speed, least, judged) {
  const measured = quietAndMedian(speed, (value) => value.toFixed(3));
  return target(work, measured, `≥ ${least}`, judged >= least);
}

/** The quiet speed is judged, and the median stands beside it. */
export function quietAtLeast(work, own, base, least) {
  const speed = speedOf(own, base);
  return speedTarget(work, speed, least, speed.quiet);
}

export function bothAtLeast(work, own, base, least) {
  const speed = speedOf(own, base);
  return speedTarget(work, speed, least, Math.min(speed.quiet, speed.median));
}
