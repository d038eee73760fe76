import { contestant, interleave } from "../contest.js";
import { ADDON, OURS, PUBLISHED } from "../libraries.js";
import { atMost, median, seriesOf } from "../report.js";
import { plainRow } from "../rows.js";

const SECONDS = 15;
const ROUNDS = 3;

function inFreshProcess(name) {
  const server = contestant(name, { runtime: [process.execPath, "--expose-gc"], threads: 2 });
  return server.run("sustained", SECONDS).finally(server.stop);
}

export async function measure() {
  const results = await interleave(ROUNDS, PUBLISHED, inFreshProcess, { warmUp: false });
  const mb = seriesOf(results, "mb");
  const row = plainRow("The whole process with two threads and 20 calls in flight, MB", mb);
  const extra = median(mb[OURS]) - median(mb[ADDON]);
  return {
    title: "Memory",
    rows: [row],
    headlines: [row],
    targets: [atMost("Memory above the addon's, MB", extra, 28)],
  };
}
