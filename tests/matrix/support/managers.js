// Each package manager: the heading of its steps in docs/swapping.md, and how to run it.
import { dirname } from "node:path";
import { nodeOf } from "./tools.js";

const npm = (node, programs) => ({
  heading: "npm",
  programs,
  folders: [dirname(nodeOf(node))],
  lockfile: "package-lock.json",
  frozen: "npm ci",
});
const pnpm = (path, language) => ({
  heading: "pnpm",
  language,
  programs: { pnpm: path },
  lockfile: "pnpm-lock.yaml",
  frozen: "pnpm install --frozen-lockfile",
});
const yarn = (path, flag) => ({
  heading: "Yarn",
  programs: { yarn: path },
  lockfile: "yarn.lock",
  frozen: `yarn install ${flag}`,
});

/** npm 10 and 11 are the ones that come with those versions of Node. */
export const NPMS = {
  "npm 10": npm(22),
  "npm 11": npm(24),
  "npm 12": npm(24, { npm: "../build-tools/node_modules/npm-12/bin/npm-cli.js" }),
};

export const PNPMS = {
  "pnpm 9": pnpm("pnpm-9/bin/pnpm.cjs", "json"),
  "pnpm 10": pnpm("pnpm-10/bin/pnpm.cjs", "yaml"),
  "pnpm 12": {
    ...pnpm("pnpm/pnpm", "yaml"),
    deletedToGoBack: /^.*bcrypt(js)?: bcrypt-shoal.*\n/gm,
  },
};

export const MANAGERS = {
  ...NPMS,
  ...PNPMS,
  "Yarn 1": {
    ...yarn("yarn/bin/yarn.js", "--frozen-lockfile"),
    deletedToGoBack: /^\S.*bcrypt-shoal.*\n( .*\n)+/gm,
  },
  // Its Plug'n'Play has no node_modules, so Node needs Yarn to find a package.
  "Yarn 4": { ...yarn("yarn-4/bin/yarn.js", "--immutable"), node: "yarn node" },
  Bun: {
    heading: "Bun",
    programs: { bun: ".bin/bun" },
    lockfile: "bun.lock",
    frozen: "bun install --frozen-lockfile",
  },
};
