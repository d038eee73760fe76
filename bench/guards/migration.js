import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { inOwnProcess, interleave } from "../contest.js";
import { atMost, byName, figure, seriesOf, spread } from "../report.js";
import { check, timed } from "../tasks.js";

const policy = createPolicy({ cost: 4, formats: legacyFormats });
const filler = (length) => "A".repeat(length);

/** A password, and a hash that it does not match. */
const LOGINS = {
  "Django, 1,000,000 iterations": ["wrong", `pbkdf2_sha256$1000000$salt$${filler(43)}=`],
  "WordPress, $P$": ["wrong", `$P$B${filler(30)}`],
  "htpasswd, $apr1$": ["wrong", `$apr1$salt$${filler(22)}`],
  "Unix, $6$": ["wrong", `$6$salt$${filler(86)}`],
  "The same with a 4,096-byte password": [filler(4096), `$6$salt$${filler(86)}`],
  "better-auth": ["wrong", `${"0".repeat(32)}:${"0".repeat(128)}`],
};

async function watched([password, stored]) {
  let last = performance.now();
  let stall = 0;
  let immediate = setImmediate(function turn() {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
    immediate = setImmediate(turn);
  });
  const ms = await timed(async () => check(!(await policy.verify(password, stored)), "a login"));
  clearImmediate(immediate);
  return { ms, stall: Math.max(stall, performance.now() - last) };
}

export async function measure() {
  const names = Object.keys(LOGINS);
  const results = await interleave(7, names, (name) => watched(LOGINS[name]));
  const stalls = seriesOf(results, "stall");
  const { ms, held } = await inOwnProcess("scaling.js", ["report", "1000000"], {
    flags: ["--expose-gc"],
  });
  return {
    title: "Legacy readers and the report",
    tables: [
      byName("Stored hash", names, {
        "A failed login, ms": (name) => spread(seriesOf(results, "ms")[name]),
        "Longest stall, ms": (name) => spread(stalls[name]),
      }),
      `A report on a million values took ${figure(ms / 1000)} seconds.`,
    ],
    targets: [
      atMost(
        "The longest stall of any legacy reader, ms",
        Math.max(...Object.values(stalls).flat()),
        10,
      ),
      atMost("Heap after a report on 1,000,000 values, × after 100,000", held[1] / held[0], 1.1),
    ],
  };
}
