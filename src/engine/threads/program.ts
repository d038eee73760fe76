// A thread's program is text inside the library, since bundlers lose worker files.
import code from "build:thread-code";
import * as tables from "../../kernel/generated.js";

/** The tables are most of its size, so the package does not hold them twice. */
export function threadProgram(): string {
  return `function (port) {
    const tables = ${JSON.stringify(tables)};
    ${code}
    thread.serve(port);
  }`;
}
