// What `require` and a default import give: a plain object, whose members tests can replace.
import { host, singleton } from "../../host/runtime.js";
import * as api from "./api.js";
import { exported } from "./salt.js";

/**
 * The addon is one object for `import` and `require`, so each sees the other's stubs. Here they are
 * two files, and the second takes the first one's object. A file that is loaded again, as after
 * `jest.resetModules()`, starts afresh.
 */
export function moduleObject(format: "esm" | "commonjs"): typeof api {
  const own = Object.assign(exported, api);
  const first = singleton(`node-bcrypt/${host.name}`, () => ({ format, object: own }));
  return first.format === format ? own : first.object;
}
