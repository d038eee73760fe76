// Each library, behind one pair of functions. `compareNow` is the blocking form where there is one.
import { createRequire } from "node:module";

const like = ({ compare, compareSync, status }) => ({ compare, compareNow: compareSync, status });

export const OURS = "bcrypt-shoal";
export const NO_THREADS = "bcrypt-shoal, no threads";
export const JS_KERNEL = "bcrypt-shoal, JavaScript kernel";
export const POLICY = "bcrypt-shoal/passwords";
export const FIXED_FORMS = "each form held fixed";
export const ADDON = "bcrypt (native addon)";
export const NODE_RS = "@node-rs/bcrypt";
export const BCRYPTJS = "bcryptjs";

export const NATIVE = [ADDON, NODE_RS];

/** The published tables have those that a reader chooses between. */
export const PUBLISHED = [OURS, ...NATIVE, BCRYPTJS];

async function ours(settings) {
  const library = await import("bcrypt-shoal");
  library.configure(settings);
  return { ...like(library), hash: library.hash };
}

const LIBRARIES = {
  [OURS]: () => ours({}),
  [NO_THREADS]: () => ours({ threads: 0 }),
  [JS_KERNEL]: () => ours({ threads: 0, kernel: "js" }),
  async [POLICY]() {
    const { createPolicy } = await import("bcrypt-shoal/passwords");
    return { compare: createPolicy({ cost: 10 }).verify };
  },
  [FIXED_FORMS]: () => import("./programs/fixed-forms.js"),
  [ADDON]: async () => like((await import("bcrypt")).default),
  [NODE_RS]: async () => like((await import("@node-rs/bcrypt")).default),
  [BCRYPTJS]: async () => like(await import("bcryptjs")),
  "bcrypt-ts": async () => like(await import("bcrypt-ts")),
  async "hash-wasm"() {
    const { bcryptVerify } = await import("hash-wasm");
    const compare = (password, hash) => bcryptVerify({ password, hash });
    return { compare, compareNow: compare };
  },
};

/** Takes one of the names above, or the folder of a package. */
export function load(name) {
  return name in LIBRARIES ? LIBRARIES[name]() : like(createRequire(import.meta.url)(name));
}
