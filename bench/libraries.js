// Each library, behind one pair of functions. `compareNow` is the blocking form where there is one.
const like = (library) => ({ compare: library.compare, compareNow: library.compareSync });

export const OURS = "bcrypt-shoal";
export const JS_KERNEL = "bcrypt-shoal, JavaScript kernel";
export const ADDON = "bcrypt (native addon)";
export const PEERS = [ADDON, "@node-rs/bcrypt", "hash-wasm", "bcryptjs", "bcrypt-ts"];

async function ours(settings) {
  const library = await import("bcrypt-shoal");
  library.configure(settings);
  return like(library);
}

/** Each takes our settings, which the peers ignore. */
export const LIBRARIES = {
  [OURS]: ours,
  [JS_KERNEL]: (settings) => ours({ ...settings, kernel: "js" }),
  [ADDON]: async () => like((await import("bcrypt")).default),
  "@node-rs/bcrypt": async () => like((await import("@node-rs/bcrypt")).default),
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
