// The README's figures, from those of the sections.
import { ADDON, NO_THREADS, OURS } from "./libraries.js";
import { CPU, THREADS } from "./machine.js";
import { busy, quiet, table } from "./report.js";

const LIBRARIES = [OURS, ADDON, "bcryptjs"];

const whole = (value) => Math.round(value).toLocaleString("en");

function range(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)].map(whole);
  return least === most ? least : `${least} to ${most}`;
}

const busyAndQuiet = (times) => [busy(times), quiet(times)];

export function readmeFigures(figures) {
  const { oneHashMs, burstMs, bcryptjsRate, serviceRate, routeP99, residentMb, mbPerThread } =
    figures;
  const rates = (name) => {
    return burstMs[name] ? busyAndQuiet(burstMs[name]).map((ms) => 1000 / ms) : bcryptjsRate;
  };
  const rows = {
    "One hash, ms": (name) => range(busyAndQuiet(oneHashMs[name])),
    "Hashes a second, many at once": (name) => range(rates(name)),
    "Logins a second in an Express service": (name) => range(serviceRate[name]),
    "Another route during those logins, p99 in ms": (name) => range(routeP99[name]),
    "Memory added, MB": (name) => whole(residentMb[name]),
  };
  return [
    `At cost 10 on Node 24 (${CPU}), with ${THREADS} threads for bcrypt-shoal and for the addon. The host is shared, so each range covers its busy and quiet moments.`,
    table(
      ["Work", OURS, "Native addon", "bcryptjs"],
      Object.entries(rows).map(([work, cell]) => [work, ...LIBRARIES.map(cell)]),
    ),
    `Each thread takes about ${whole(mbPerThread)} MB, until it has been idle for 10 seconds. With no threads the library adds ${whole(residentMb[NO_THREADS])} MB.`,
  ].join("\n\n");
}
