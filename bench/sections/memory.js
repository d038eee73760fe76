import { contestant, interleave } from "../contest.js";
import { MAIN_THREE } from "../libraries.js";
import { seriesOf } from "../report.js";
import { plainRow } from "../rows.js";

const SECONDS = 15;

function inFreshProcess(name) {
  const server = contestant(name, { runtime: [process.execPath, "--expose-gc"] });
  return server.run("sustained", SECONDS).finally(server.stop);
}

export async function measure() {
  const mb = seriesOf(await interleave(1, MAIN_THREE, inFreshProcess, { warmUp: false }), "mb");
  const row = plainRow("The whole process after sustained use, MB", mb);
  return { title: "Memory", rows: [row], headlines: [row] };
}
