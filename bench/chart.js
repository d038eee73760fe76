import { OURS } from "./libraries.js";
import { figure, median } from "./report.js";

const [WIDTH, LABELS, BAR, PANEL, TOP, ROW] = [860, 200, 240, 330, 72, 28];

const text = (x, y, content, attributes = "") =>
  `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

function panel(left, title, names, series) {
  const values = names.map((name) => median(series[name]));
  const bars = values.map((value, row) => {
    const [y, width] = [
      TOP + row * ROW,
      Math.max(1, Math.round((BAR * value) / Math.max(...values))),
    ];
    const fill = names[row].startsWith(OURS) ? "#0b6b8a" : "#a9b6bf";
    return `<rect x="${left}" y="${y}" width="${width}" height="18" fill="${fill}"/>${text(left + width + 6, y + 14, figure(value))}`;
  });
  return [text(left, TOP - 12, title, 'font-weight="bold"'), ...bars];
}

/** Draws the results of 64 compares in flight as SVG. */
export function chart({ rate, stall }, machine) {
  const names = Object.keys(rate).sort((a, b) => median(rate[b]) - median(rate[a]));
  const height = TOP + names.length * ROW + 12;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13" fill="#1b242b">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(16, 26, `64 compares in flight at cost 10. ${machine.replace(/[<&]/g, " ")}`),
    ...names.map((name, row) => text(LABELS - 10, TOP + row * ROW + 14, name, 'text-anchor="end"')),
    ...panel(LABELS, "Compares a second (more is better)", names, rate),
    ...panel(LABELS + PANEL, "Longest stall in ms (less is better)", names, stall),
    "</svg>\n",
  ].join("\n");
}
