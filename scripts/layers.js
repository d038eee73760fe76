// The lint rule that holds the architecture: each folder of src/ imports only what is listed here.
import { dirname, relative, resolve } from "node:path";

const BELOW_ENTRIES = ["engine/", "bcrypt/", "host/", "support/"];
const IN_COMPAT = [...BELOW_ENTRIES, "compat/calling-conventions", "compat/settings"];
const IN_RAW = [...BELOW_ENTRIES, "primitives/", "errors/"];
const IN_PASSWORDS = [...IN_RAW, "formats/"];
const IN_SCHEMES = [
  ...IN_PASSWORDS,
  "passwords/types",
  "passwords/call",
  "passwords/candidate",
  "passwords/interruptible",
  "passwords/wiper",
];
const PUBLIC_ENTRIES = ["compat/bcryptjs/api", "passwords/index", "legacy/index"];
const IN_COMMAND = [
  ...PUBLIC_ENTRIES,
  "cli/usage-error",
  "formats/",
  "bcrypt/hash-string",
  "support/",
  "node:",
];
const IN_INPUT = [...IN_COMMAND, "cli/input/", "cli/arguments/flags", "cli/output"];
const IN_ENTRIES = ["compat/", "passwords/index", "legacy/index", "raw"];
const NODE_MODULES = [
  "async_hooks",
  "cluster",
  "crypto",
  "diagnostics_channel",
  "fs",
  "os",
  "timers",
  "v8",
  "worker_threads",
];

/** A file takes the first key that its path starts with. A folder may always import itself. */
const ALLOWED = {
  "entries/node/": [...IN_ENTRIES, "cli/main", "node-host/"],
  "entries/portable/": IN_ENTRIES,
  "node-host/commonjs.ts": ["node-host/", ...NODE_MODULES],
  "node-host/": [...BELOW_ENTRIES, "kernel/modules.generated", "build:thread-program", "node:"],
  "cli/input/csv/parse.ts": [...IN_INPUT, "csv-parse"],
  "cli/input/": IN_INPUT,
  "cli/check/": [...IN_INPUT, "cli/progress", "cli/stat"],
  "cli/modes/": [...IN_COMMAND, "cli/"],
  "cli/new-hash.ts": [...IN_COMMAND, "cli/arguments/flags", "cli/output", "cli/progress"],
  "cli/in-order.ts": ["cli/output"],
  "cli/progress.ts": [],
  "cli/output.ts": ["cli/progress", "cli/stat", "cli/usage-error", "support/", "node:"],
  "cli/arguments/": ["cli/usage-error", "support/", "node:"],
  "cli/": IN_COMMAND,
  "compat/bcryptjs/": IN_COMPAT,
  "compat/node-bcrypt/": IN_COMPAT,
  "compat/calling-conventions.ts": BELOW_ENTRIES,
  "compat/settings.ts": BELOW_ENTRIES,
  "raw.ts": IN_RAW,
  "legacy/": [...IN_SCHEMES, "passwords/schemes/scheme", "passwords/schemes/php"],
  "passwords/stored/": [...IN_SCHEMES, "passwords/schemes/"],
  "passwords/prehashes/": [...IN_SCHEMES, "passwords/schemes/"],
  "passwords/schemes/": IN_SCHEMES,
  "passwords/": IN_PASSWORDS,
  "formats/": ["primitives/", "bcrypt/"],
  "primitives/": [...BELOW_ENTRIES, "errors/"],
  "errors/": ["bcrypt/", "support/"],
  "engine/": [...BELOW_ENTRIES, "kernel/kernel", "kernel/select"],
  "kernel/": ["bcrypt/", "host/", "support/"],
  "bcrypt/": [],
  "host/": ["support/"],
  "support/": [],
};

/** Each key may be imported only by the files that it lists. */
const PRIVATE = {
  // No browser's bundle may have the pool.
  "engine/threads/": ["engine/threads/", "node-host/"],
  // Nothing that decides a login may reach the code that words errors, even through another file.
  "passwords/stored/expanded": ["passwords/stored/diagnose"],
  "passwords/stored/diagnose": ["passwords/index", "passwords/inspect", "passwords/report"],
  "passwords/inspect": ["passwords/index", "passwords/report"],
  "passwords/report": ["passwords/index"],
  "passwords/index": ["entries/", "cli/"],
};

function isHiddenFrom(file, target) {
  const key = Object.keys(PRIVATE).find((start) => target.startsWith(start));
  return key !== undefined && !PRIVATE[key].some((start) => file.startsWith(start));
}

const SOURCE = resolve(import.meta.dirname, "../src");
const inSource = (path) => relative(SOURCE, path).replaceAll("\\", "/");

export const layers = {
  create(context) {
    const file = inSource(context.filename);
    const layer = Object.keys(ALLOWED).find((key) => file.startsWith(key));
    const allowed = layer ? [layer, ...ALLOWED[layer]] : [];

    function check(source) {
      if (!source) return;
      const name = String(source.value);
      const isRelative = name.startsWith(".");
      const target = isRelative ? inSource(resolve(dirname(context.filename), name)) : name;
      if (!isHiddenFrom(file, target) && allowed.some((start) => target.startsWith(start))) return;
      const message = `${layer ?? file} may not import ${target}. See scripts/layers.js.`;
      context.report({ node: source, message });
    }
    return {
      "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration": (node) =>
        check(node.source),
      "CallExpression[callee.name='require']": (node) => check(node.arguments[0]),
    };
  },
};
