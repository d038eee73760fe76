// Each library, behind one pair of functions. `compareNow` is the blocking form where there is one.
const like = (library) => ({ compare: library.compare, compareNow: library.compareSync });

export const OURS = "bcrypt-shoal";
export const NO_THREADS = "bcrypt-shoal, no threads";
export const JS_KERNEL = "bcrypt-shoal, JavaScript kernel";
export const BARE_KERNEL = "bcrypt-shoal, the kernel alone";
export const AS_ADDON = "bcrypt-shoal/node-bcrypt";
export const ADDON = "bcrypt (native addon)";
export const NODE_RS = "@node-rs/bcrypt";
export const PEERS = [ADDON, NODE_RS, "hash-wasm", "bcryptjs", "bcrypt-ts"];

async function ours(settings) {
  const library = await import("bcrypt-shoal");
  library.configure(settings);
  return { ...like(library), hash: library.hash, status: library.status };
}

export const LIBRARIES = {
  [OURS]: () => ours({}),
  [NO_THREADS]: () => ours({ threads: 0 }),
  [JS_KERNEL]: () => ours({ threads: 0, kernel: "js" }),
  [BARE_KERNEL]: () => import("./programs/bare-kernel.js"),
  [ADDON]: async () => like((await import("bcrypt")).default),
  [NODE_RS]: async () => like((await import("@node-rs/bcrypt")).default),
  bcryptjs: async () => like(await import("bcryptjs")),
  "bcrypt-ts": async () => like(await import("bcrypt-ts")),
  async "hash-wasm"() {
    const { bcryptVerify } = await import("hash-wasm");
    const compare = (password, hash) => bcryptVerify({ password, hash });
    return { compare, compareNow: compare };
  },
  "Bun.password"() {
    const { verify, verifySync } = globalThis.Bun.password;
    return { compare: verify, compareNow: verifySync };
  },
};
