// The one suite that runs in every runtime. It needs only the language and `setTimeout`.
const SALT = "$2b$04$abcdefghijklmnopqrstuu";

/** Made by bcryptjs 3.0.3. */
const KNOWN = [
  ["a", "MFdJu9yVgmagVAIC24fOZkaFqd3s9JC"],
  ["", "byCG3zY1GIXMyxfivm.ClDiInHzxjiq"],
  ["p\u00e4ss \u20ac \ud83d\ude00", "TKNOXWPQlnyHTCA8VZLN34pvuemyoNG"],
  ["lone \ud800", "yGYIZiFfs70f2uEcUGL5d4cjMQJkKuS"],
  ["a\0b", "sjHI0zQHpOe3SFDK1IriYv6N79Gzr32"],
  ["0123456789".repeat(8), "m2G75IXDN/xsgbNa/hCiPSKyIHQd70S"],
];

export function same(actual, expected, what) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${what}: got ${got}, and not ${wanted}`);
}

export function calledBack(start) {
  return new Promise((resolve, reject) => {
    let returned = false;
    start((error, result) => {
      if (returned) resolve(error ? error.code : result);
      else reject(new Error("a callback ran before its call returned"));
    });
    returned = true;
  });
}

async function knownAnswers(bcrypt) {
  const hashes = KNOWN.map(([, digest]) => SALT + digest);
  const each = (call) => Promise.all(KNOWN.map(([password], at) => call(password, hashes[at])));
  same(await each(bcrypt.hashSync), hashes, "hashSync");
  same(await each(bcrypt.hash), hashes, "hash");
  same(
    await each((...args) => calledBack((done) => bcrypt.hash(...args, done))),
    hashes,
    "callback",
  );
  same(bcrypt.hashSync(Uint8Array.of(97), SALT), hashes[0], "bytes");
}

async function saltsAndComparisons(bcrypt) {
  const salts = [
    bcrypt.genSaltSync(4),
    await bcrypt.genSalt(4),
    await calledBack((done) => bcrypt.genSalt(4, done)),
  ];
  same(new Set(salts.filter((salt) => /^\$2b\$04\$.{22}$/.test(salt))).size, 3, "new salts");

  const hash = await bcrypt.hash("right", 4);
  for (const password of ["right", "wrong"]) {
    const answers = [
      bcrypt.compareSync(password, hash),
      await bcrypt.compare(password, hash),
      await calledBack((done) => bcrypt.compare(password, hash, done)),
    ];
    same(answers, Array(3).fill(password === "right"), `the ${password} password`);
  }
  same(await bcrypt.hash("a", "bad").catch(({ code }) => code), "ERR_BCRYPT_SALT", "a rejection");
  same(
    await calledBack((done) => bcrypt.compare(1, hash, done)),
    "ERR_BCRYPT_ARGUMENT",
    "an error",
  );
}

async function longHash(bcrypt, cost) {
  const progress = [];
  let [timers, running] = [0, true];
  const tick = () => running && setTimeout(() => (timers++, tick()), 1);
  const pending = bcrypt.hash("a", cost, null, (done) => progress.push(done));
  tick();
  await pending;
  running = false;
  same(timers > 1, true, "timers ran during a long hash");
  same([progress[0], progress[progress.length - 1]], [0, 1], "the ends of progress");
  same(
    progress.every((done, at) => at === 0 || done > progress[at - 1]),
    true,
    "progress rises",
  );
}

/** Not every runtime has AbortController, so the signal is made here. */
async function options(bcrypt) {
  let abort;
  const signal = { reason: "gone", addEventListener: (_, listener) => (abort = listener) };
  const long = bcrypt.hash("a", 16, { signal, background: true }).catch((reason) => reason);
  const hash = await bcrypt.hash("a", SALT, {});
  abort();
  same([hash, await long], [SALT + KNOWN[0][1], "gone"], "the background, and an abort");
}

/** A timer must run in a loop of calls that need no hashing. */
async function cheapLoop(bcrypt) {
  for (const call of [() => bcrypt.genSalt(4), () => bcrypt.compare("a", "short")]) {
    let fired = false;
    setTimeout(() => (fired = true), 0);
    for (let calls = 0; !fired && calls < 100000; calls++) await call();
    same(fired, true, "timers ran in a loop of cheap calls");
  }
}

/** Threads that have started either become ready, or are given up. */
async function untilThreadsSettle(bcrypt) {
  const isStarting = ({ threads, threadKernels }) => threadKernels.length < threads;
  while (isStarting(bcrypt.status())) await bcrypt.hash("a", 6);
}

/** Rejects at the first fault, or resolves to the status just after a burst of work. */
export async function conform(bcrypt, longCost = 12) {
  await saltsAndComparisons(bcrypt);
  await cheapLoop(bcrypt);
  await options(bcrypt);
  await longHash(bcrypt, longCost);
  await untilThreadsSettle(bcrypt);
  await knownAnswers(bcrypt);
  const { kernel, threadKernels, threadFallback } = bcrypt.status();
  return { kernel, threaded: threadKernels.length > 0 && !threadFallback };
}
