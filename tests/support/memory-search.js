// A process uses a password as bytes, wipes its own copy, and then searches all its memory for it.
import { expect } from "chai";
import { skip } from "./outcome.js";
import { installed, writeFiles } from "./packed.js";
import { scriptOf, succeed } from "./process.js";

/** The password's bytes are computed one at a time, so that the search holds no copy of its own. */
const byteAt = (at) => 33 + ((at * at * 7 + at * 31 + 11) % 94);

/** Counts the places that hold the password's start, as it is or as bcrypt's big-endian words. */
function copiesInMemory(fs, byteAt) {
  const [PAGE, BLOCK_PAGES, LENGTH] = [4096, 1024, 16];
  const memory = fs.openSync("/proc/self/mem", "r");
  const pageMap = fs.openSync("/proc/self/pagemap", "r");
  const entries = Buffer.alloc(8 * BLOCK_PAGES);
  const page = Buffer.alloc(PAGE + LENGTH - 1);
  const spellings = [byteAt, (at) => byteAt(at ^ 3)];

  function copiesInPage(address) {
    page.fill(0);
    fs.readSync(memory, page, 0, page.length, address);
    let copies = 0;
    for (const spelling of spellings) {
      const first = spelling(0);
      for (let at = page.indexOf(first); at >= 0; at = page.indexOf(first, at + 1)) {
        let same = 1;
        while (same < LENGTH && page[at + same] === spelling(same)) same++;
        if (same === LENGTH) copies++;
      }
    }
    return copies;
  }

  let copies = 0;
  const regions = fs.readFileSync("/proc/self/maps", "utf8").matchAll(/^(\w+)-(\w+) rw/gm);
  for (const [, from, to] of regions) {
    const end = parseInt(to, 16) / PAGE;
    for (let first = parseInt(from, 16) / PAGE; first < end; first += BLOCK_PAGES) {
      // Most of what a runtime reserves is never touched. An entry's top bits mark a page in use.
      fs.readSync(pageMap, entries, 0, entries.length, 8 * first);
      for (let at = 0; at < Math.min(BLOCK_PAGES, end - first); at++) {
        if (entries[8 * at + 7] >= 0x40) copies += copiesInPage(PAGE * (first + at));
      }
    }
  }
  return copies;
}

/**
 * Each gets a function that gives a new copy of the password. None passes it to the platform's
 * crypto, whose own copies the library cannot wipe.
 */
const USES = {
  async "the drop-in, on the calling thread"(require, password) {
    const bcrypt = require("bcrypt-shoal");
    bcrypt.configure({ threads: 0, truncation: "reject-all" });
    bcrypt.truncates(password());
    await bcrypt.compare(password(), bcrypt.hashSync(password(), 4));
  },
  async "the drop-in, on a thread"(require, password, warmUp) {
    const bcrypt = require("bcrypt-shoal");
    bcrypt.configure({ threads: 1 });
    await warmUp(bcrypt);
    await Promise.all(Array.from({ length: 12 }, () => bcrypt.hash(password(), 4)));
  },
  async "a hash that moves to a thread as it starts"(require, password, warmUp) {
    const bcrypt = require("bcrypt-shoal");
    bcrypt.configure({ threads: 1 });
    const stop = new AbortController();
    const long = bcrypt.hash(password(), 25, { signal: stop.signal }).catch(({ name }) => name);
    await warmUp(bcrypt);
    stop.abort();
    await long;
  },
  async "the addon's API"(require, password) {
    const bcrypt = require("bcrypt-shoal/node-bcrypt");
    await bcrypt.compare(password(), bcrypt.hashSync(password(), 4));
    // Under $2a$, the length of this one wraps around to 21.
    bcrypt.compareSync(password(276), bcrypt.hashSync("a", bcrypt.genSaltSync(4, "a")));
  },
  async "a policy"(require, password) {
    const { createPolicy } = require("bcrypt-shoal/passwords");
    const stored = await createPolicy({ cost: 4 }).hash(password());
    await createPolicy({ cost: 5 }).verify(password(), stored, { onUpgrade() {} });
    await createPolicy({ cost: 4 }).verify(password(), null);
  },
  async "a policy's pre-hashes, digests and formats"(require, password) {
    const { createPolicy } = require("bcrypt-shoal/passwords");
    // Each function of the user's asks for its copy's buffer, which moves a small array.
    const first = (bytes) => bytes.subarray(0, 1)[0];
    const policy = createPolicy({
      cost: 4,
      long: "prehash",
      prehashes: ["latin1", "bun", "node-bcrypt", (bytes) => bytes.subarray(1)],
      digests: { first: (bytes) => `digest${first(bytes)}` },
      formats: [{ identify: (stored) => stored === "own", verify: first, upgrade: true }],
    });
    const hashes = [
      require("bcrypt-shoal").hashSync("another password", 4),
      await policy.wrap("digest33", { scheme: "first" }),
      "own",
    ];
    for (const stored of hashes) await policy.verify(password(), stored);
  },
  async "a policy's checks of a pre-hash and of a value's own password"(require, password) {
    const { createPolicy } = require("bcrypt-shoal/passwords");
    const format = { identify: () => true, verify: () => false, upgrade: true };
    const picky = (bytes) => (bytes.length === 20 ? bytes : undefined);
    const options = { long: "prehash", prehashes: [picky], formats: [format, { ...format }] };
    const policy = createPolicy({ cost: 4, ...options });
    for (const stored of [null, "own"]) await policy.verify(password(), stored);
  },
  async "the raw entry"(require, password) {
    require("bcrypt-shoal/raw").cryptRaw(4, new Uint8Array(16), password());
  },
};

/** A second search follows a planted copy, to show that the search can find one. */
function programOf(use) {
  return `async (require, _, warmUp) => {
    const byteAt = ${byteAt};
    const search = () => (${copiesInMemory})(require("fs"), byteAt);
    function fill(bytes) {
      for (let at = 0; at < bytes.length; at++) bytes[at] = byteAt(at);
      return bytes;
    }
    // These arrays grow old while they are empty, or the garbage collector would copy them.
    const given = Array.from({ length: 32 }, () => new Uint8Array(20));
    for (let round = 0; round < 3; round++) globalThis.gc?.();
    const unused = [...given];
    const password = (length) => fill(length ? given[given.push(new Uint8Array(length)) - 1] : unused.pop());
    await Object.values({ ${use} })[0](require, password, warmUp);
    for (const bytes of given) bytes.fill(0);
    // A thread wipes a job just after it has answered, and has done so before it answers again.
    await require("bcrypt-shoal").hash("a", 4);
    const left = search();
    fill(globalThis.control = new Uint8Array(new ArrayBuffer(20)));
    return { left, withControl: search() };
  }`;
}

/** With these, V8 moves no array that is old. Bun's garbage collector moves none at all. */
export const V8_FLAGS = ["--expose-gc", "--no-compact"];

export function describeMemorySearch(runtime, [program, ...flags], env) {
  describe(`a search of the memory of ${runtime} finds no password left`, () => {
    for (const [name, use] of Object.entries(USES)) {
      it(`by ${name}`, async function () {
        if (process.platform !== "linux") skip(this, "it needs Linux's /proc");
        const cwd = await installed();
        writeFiles(cwd, { "search.cjs": scriptOf(programOf(use)) });
        const { stdout } = await succeed(program, [...flags, "search.cjs"], { cwd, env });
        const { left, withControl } = JSON.parse(stdout);
        expect(withControl, "copies with one that was planted").to.be.above(0);
        expect(left, "copies left").to.equal(0);
      });
    }
  });
}
