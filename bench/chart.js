// The README's chart: login latency against offered load, as SVG.
import { ADDON, BCRYPTJS, NODE_RS, OURS } from "./libraries.js";

const [WIDTH, HEIGHT] = [860, 420];
const PLOT = { left: 76, right: 830, top: 76, bottom: 364 };
const LEAST_MS = 40;
const TICKS_MS = [50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];
const COLOURS = {
  [OURS]: "#0b6b8a",
  [ADDON]: "#b45309",
  [NODE_RS]: "#7e22ce",
  [BCRYPTJS]: "#6b7280",
};
const DASHED = 'stroke-dasharray="5 4"';

const round = (value) => Math.round(10 * value) / 10;

function text(x, y, content, attributes = "") {
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${content}</text>`;
}

function line(points, colour, attributes = "") {
  const path = points.map((point) => point.map(round).join()).join(" ");
  return `<polyline points="${path}" fill="none" stroke="${colour}" ${attributes}/>`;
}

/** Load is linear and latency logarithmic. */
function scalesFor(points) {
  const busiest = Math.max(...points.map(({ perSecond }) => perSecond));
  const slowest = Math.max(...points.map(({ p99 }) => p99));
  const step = 10 ** Math.floor(Math.log10(busiest / 2));
  const mostRate = step * Math.ceil(busiest / step);
  const mostMs = 1.3 * slowest;
  const height = (ms) => Math.log(Math.max(ms, LEAST_MS) / LEAST_MS) / Math.log(mostMs / LEAST_MS);
  return {
    rates: Array.from({ length: mostRate / step + 1 }, (_, index) => index * step),
    times: TICKS_MS.filter((ms) => ms <= mostMs),
    x: (rate) => PLOT.left + ((PLOT.right - PLOT.left) * rate) / mostRate,
    y: (ms) => PLOT.bottom - (PLOT.bottom - PLOT.top) * height(ms),
  };
}

function axes({ rates, times, x, y }) {
  const centred = 'text-anchor="middle"';
  return [
    ...times.flatMap((ms) => [
      line(
        [
          [PLOT.left, y(ms)],
          [PLOT.right, y(ms)],
        ],
        "#e3e7ea",
      ),
      text(
        PLOT.left - 8,
        y(ms) + 4,
        ms < 1000 ? `${ms} ms` : `${ms / 1000} s`,
        'text-anchor="end"',
      ),
    ]),
    ...rates.map((rate) => text(x(rate), PLOT.bottom + 20, rate, centred)),
    text((PLOT.left + PLOT.right) / 2, PLOT.bottom + 42, "Logins offered each second", centred),
  ];
}

function curve(name, points, { x, y }) {
  const colour = COLOURS[name];
  const through = (field) => points.map((point) => [x(point.perSecond), y(point[field])]);
  const dot = ([cx, cy]) => `<circle cx="${round(cx)}" cy="${round(cy)}" r="3" fill="${colour}"/>`;
  return [
    line(through("median"), colour, 'stroke-width="2.5"'),
    line(through("p99"), colour, `stroke-width="1.5" ${DASHED}`),
    ...through("median").map(dot),
  ];
}

/** The native libraries' curves lie too close together for a label on each. */
function legend(names) {
  const style = (name) => `fill="${COLOURS[name]}" font-weight="bold" text-anchor="end"`;
  return names.map((name, index) => text(PLOT.right, 18 + 16 * index, name, style(name)));
}

export function chart(curves, machine) {
  const scales = scalesFor(Object.values(curves).flat());
  const setting = `Cost 10. ${machine.replace(/[<&]/g, " ")}.`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" fill="#1b242b">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(
      16,
      26,
      "Login latency against offered load (lower is better)",
      'font-weight="bold" font-size="15"',
    ),
    text(16, 44, "Solid lines are medians, and dashed ones 99th percentiles."),
    text(16, 60, setting),
    ...axes(scales),
    ...Object.entries(curves).flatMap(([name, points]) => curve(name, points, scales)),
    ...legend(Object.keys(curves)),
    "</svg>\n",
  ].join("\n");
}
