// The same for the other entries: each use of the platform's cryptography, once.
import { FROZEN, FROZEN_LEGACY } from "../../passwords/frozen.js";
import { same } from "./conformance.js";

/** Resolves to whether the runtime has MD5. */
export async function conformPasswords({ createPolicy, inspect }, { makeSalt }, legacy) {
  const key = Uint8Array.from("k1".repeat(16), (letter) => letter.charCodeAt(0));
  const peppers = [{ id: "k1", key }];
  const policy = createPolicy({ cost: 5, long: "prehash", peppers, formats: legacy.legacyFormats });
  const md5 = await policy.wrap("0".repeat(32), { scheme: "md5" }).then(
    () => true,
    ({ code }) => (same(code, "ERR_UNSUPPORTED", "wrap with no MD5"), false),
  );

  for (const stored of FROZEN) {
    if (!md5 && stored.includes("wrap1,md5")) {
      same(await policy.verify("a", stored).catch(({ code }) => code), "ERR_UNSUPPORTED", stored);
      continue;
    }
    let next;
    await policy.verify("p\u00e4ssword", stored, { onUpgrade: (hash) => (next = hash) });
    same(inspect(next).pepperId, "k1", stored);
    same(await policy.verify("p\u00e4ssword", next), true, stored);
    same(await policy.verify("password", stored), false, stored);
  }
  for (const stored of FROZEN_LEGACY.filter((hash) => hash.startsWith("$strong1"))) {
    const needsNode = /phpass|phpbb|md5-crypt|better-auth/.test(stored);
    const answer = await policy.verify("p\u00e4ssword", stored).catch(({ code }) => code);
    same(answer, needsNode && !md5 ? "ERR_UNSUPPORTED" : true, stored);
  }
  same((await policy.report(FROZEN)).peppers.k1, 13, "a report");
  same(await policy.verify("a", null), false, "an unknown user");

  const stop = new AbortController();
  const dear = createPolicy({ cost: 30 }).hash("a", { signal: stop.signal });
  setTimeout(() => stop.abort("stopped"), 50);
  same(await dear.catch((reason) => reason), "stopped", "an abort");
  same(await makeSalt({ from: "a" }), "$2b$10$FyB6irmiDnPzAVlsZNUA6e", "makeSalt");
  return md5;
}
