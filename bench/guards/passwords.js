import bcrypt from "bcrypt-shoal";
import { createPolicy } from "bcrypt-shoal/passwords";
import { interleave } from "../contest.js";
import { byName, ratio, spread, within } from "../report.js";
import { HASH, HASHES, PASSWORD, check, timed } from "../tasks.js";

const level = createPolicy({ cost: 10 });
const raised = createPolicy({ cost: 12, normalize: "NFC" });
const STRENGTHENED = await level.strengthen(HASHES[6]);
const WORDPRESS = `$wp${HASH}`;
const TWO_SPELLINGS = "cafe\u0301";

/** Pairs that should take the same time: the answer, the first call, and the second. */
const PAIRS = {
  "A good login, and the drop-in's compare": [
    true,
    () => level.verify(PASSWORD, HASH),
    () => bcrypt.compare(PASSWORD, HASH),
  ],
  "An unknown user, and a wrong password": [
    false,
    () => level.verify("wrong", null),
    () => level.verify("wrong", HASH),
  ],
  "The same for WordPress, with a quote in the password": [
    false,
    () => level.verify("it's wrong", null),
    () => level.verify("it's wrong", WORDPRESS),
  ],
  "The same for a hash strengthened from cost 6": [
    false,
    () => level.verify("wrong", null),
    () => level.verify("wrong", STRENGTHENED),
  ],
  "The same for a cost-10 hash, under cost 12 with normalize": [
    false,
    () => raised.verify(TWO_SPELLINGS, null),
    () => raised.verify(TWO_SPELLINGS, HASH),
  ],
};

export async function measure() {
  const times = {};
  for (const [name, [answer, ...calls]] of Object.entries(PAIRS)) {
    times[name] = await interleave(11, [0, 1], (which) =>
      timed(async () => check((await calls[which]()) === answer, name)),
    );
  }
  return {
    title: "bcrypt-shoal/passwords",
    tables: [
      byName("Pair", Object.keys(times), {
        "The first, ms": (name) => spread(times[name][0]),
        "The second, ms": (name) => spread(times[name][1]),
      }),
    ],
    targets: Object.entries(PAIRS).map(([name, [isGood]]) =>
      within(`${name}: ratio`, ratio(times[name][0], times[name][1]), isGood ? 0.03 : 0.05),
    ),
  };
}
