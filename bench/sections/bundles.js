import { bundleKb } from "../../tests/support/bundle.js";
import { BCRYPTJS, OURS } from "../libraries.js";
import { atMost } from "../report.js";
import { plainRow } from "../rows.js";

const PLATFORMS = [
  ["node", "Node", 150],
  ["browser", "a browser", 80],
];

export async function measure() {
  const [rows, targets] = [[], []];
  for (const [platform, name, most] of PLATFORMS) {
    const work = `The library, bundled and minified for ${name}, kB`;
    const [own, theirs] = [await bundleKb(OURS, platform), await bundleKb(BCRYPTJS, platform)];
    rows.push(plainRow(work, { [OURS]: [own], [BCRYPTJS]: [theirs] }));
    targets.push(atMost(work, own, most));
  }
  return { title: "Bundles", rows, targets };
}
