// The lint rule that holds the architecture: each folder of src/ imports only what is listed here.
import { dirname, relative, resolve } from "node:path";

const BELOW_ENTRIES = ["engine/", "bcrypt/", "host/current", "support/"];
const IN_FACES = [...BELOW_ENTRIES, "host/environment", "host/globals", "faces/common/"];
const IN_PASSWORDS = [...BELOW_ENTRIES, "passwords/common/", "passwords/types"];
const PUBLIC_ENTRIES = ["faces/bcryptjs/api", "passwords/index", "legacy/index"];
const IN_COMMAND = [...PUBLIC_ENTRIES, "cli/mistake", "support/", "node:"];

/** A file takes the first key that its path starts with. A folder may always import itself. */
const ALLOWED = {
  "cli/input/csv/records.ts": ["cli/mistake", "csv-parse/sync"],
  "cli/input/": [...IN_COMMAND, "cli/output/terminal"],
  "cli/output/": ["cli/mistake", "node:"],
  "cli/arguments/": ["cli/mistake", "cli/output/escape", "support/", "node:"],
  "cli/": IN_COMMAND,
  "faces/bcryptjs/": IN_FACES,
  "faces/node-bcrypt/": IN_FACES,
  "faces/common/": IN_FACES,
  "raw.ts": IN_PASSWORDS,
  "legacy/": [...IN_PASSWORDS, "passwords/schemes/scheme", "passwords/schemes/php"],
  "passwords/stored/": [...IN_PASSWORDS, "passwords/schemes/"],
  "passwords/prehashes/": [...IN_PASSWORDS, "passwords/schemes/", "passwords/probes/"],
  "passwords/schemes/": [...IN_PASSWORDS, "passwords/probes/"],
  "passwords/probes/": IN_PASSWORDS,
  "passwords/common/": BELOW_ENTRIES,
  "passwords/": BELOW_ENTRIES,
  "engine/threads/program.ts": ["build:thread-code"],
  "engine/threads/": [
    "engine/",
    "bcrypt/",
    "kernel/select",
    "host/current",
    "host/host",
    "support/",
  ],
  "engine/": [
    "bcrypt/",
    "kernel/kernel",
    "kernel/select",
    "host/current",
    "host/environment",
    "host/globals",
    "host/host",
    "support/",
  ],
  "bcrypt/": ["kernel/kernel", "kernel/reference", "kernel/generated", "kernel/unpack", "support/"],
  "kernel/": ["host/current", "host/globals", "support/"],
  "host/node-imports.ts": ["host/globals", "node:"],
  "host/node-requires.ts": [
    "host/node-imports",
    "crypto",
    "diagnostics_channel",
    "fs",
    "os",
    "v8",
    "worker_threads",
  ],
  "host/workerd.ts": ["host/", "build:kernel.wasm"],
  "host/": ["support/"],
  "support/": [],
};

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
      if (allowed.some((start) => target.startsWith(start))) return;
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
