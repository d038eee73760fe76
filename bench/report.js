// Results as Markdown. A series is one number for each round.
export function median(series) {
  const sorted = series.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** From each name's results to each name's series of one field. */
export function seriesOf(results, field) {
  return Object.fromEntries(
    Object.entries(results).map(([name, rounds]) => [name, rounds.map((each) => each[field])]),
  );
}

/** The median of the rounds' own ratios. */
export const ratio = (above, below) => median(above.map((value, round) => value / below[round]));

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en");

export function spread(series) {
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

const target = (work, value, bound, met) => [work, figure(value), bound, met ? "yes" : "**no**"];
export const atLeast = (work, value, least) => target(work, value, `≥ ${least}`, value >= least);
export const atMost = (work, value, most) => target(work, value, `≤ ${most}`, value <= most);
export const within = (work, value, share) =>
  target(work, value, `1 ± ${share}`, Math.abs(value - 1) <= share);
