// The tables that a reader decides by. A row is a kind of work, with a series for each library.
import { BCRYPTJS, NATIVE, NODE_RS, OURS, PUBLISHED } from "./libraries.js";
import { figure, median, quiet, speedOf, table } from "./report.js";

const HEAD = ["Work", OURS, "Native addon", NODE_RS, BCRYPTJS];
const SPEEDS = ["Speed × the faster native one", "Speed × bcryptjs"];

/** The name of the native library that is faster at its best, if either was timed. */
export function fasterNative(times) {
  const measured = NATIVE.filter((name) => times[name]);
  return measured.sort((a, b) => quiet(times[a]) - quiet(times[b]))[0];
}

/** A word may stand in place of a series. */
function figuresCell(series = "", show) {
  if (!Array.isArray(series)) return series;
  const values = series.length === 1 ? series : [quiet(series), median(series)];
  return values.map((value) => figure(show(value))).join(" / ");
}

function speedCell(own, base) {
  if (!base) return "";
  const speed = speedOf(own, base);
  return `${speed.quiet.toFixed(2)} / ${speed.median.toFixed(2)}`;
}

/** In each series less is better. `show` turns a value into what the reader sees. */
export function plainRow(work, series, show = (value) => value) {
  return [work, ...PUBLISHED.map((name) => figuresCell(series[name], show)), "", ""];
}

/** The same for times, with the speeds that they mean. */
export function speedRow(work, times, show) {
  const speeds = [fasterNative(times), BCRYPTJS].map((base) => speedCell(times[OURS], times[base]));
  return [...plainRow(work, times, show).slice(0, HEAD.length), ...speeds];
}

export const perSecond = (ms) => 1000 / ms;

/** Rows that fill the same columns share a table, so that no cell is empty. */
export function fullTables(rows) {
  const columnsOf = (row) => row.map(Boolean).join();
  return [...new Set(rows.map(columnsOf))].map((columns) => {
    const alike = rows.filter((row) => columnsOf(row) === columns);
    const head = [...HEAD, ...SPEEDS].filter((_, column) => alike[0][column]);
    const cells = alike.map((row) => row.filter(Boolean));
    return table(head, cells);
  });
}

export function shortTable(rows) {
  const withoutSpeeds = rows.map((row) => row.slice(0, HEAD.length));
  return table(HEAD, withoutSpeeds);
}
