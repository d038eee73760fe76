// A thread's program is text inside the library, since bundlers lose worker files.
import code from "build:thread-code";

export const THREAD_PROGRAM = `function (port) {
  ${code}
  thread.serve(port);
}`;
