// An application that listens to the output of every worker thread, ours included.
import { expect } from "chai";
import { installed, writeFiles } from "./packed.js";
import { run, warmUp } from "./process.js";

/** Only a process that never exits reaches this. */
const DEADLINE_MS = 30_000;

const READERS = {
  "listens for data": `stream.on("data", console.log)`,
  // An early end would close the application's log, and a destroyed stream would throw here.
  "pipes into a log": `stream.pipe(log)`,
  "iterates over the chunks": `(async () => { for await (const chunk of stream) console.log(chunk); })()`,
};

export function describeWorkerOutput(runtime, [program, ...flags], env) {
  describe(`on ${runtime}, an application that reads each worker's output`, () => {
    for (const [how, read] of Object.entries(READERS)) {
      it(`exits if it ${how}`, async () => {
        const cwd = await installed();
        writeFiles(cwd, {
          "worker-output.cjs": `const log = new (require("stream").PassThrough)();
            let read = 0;
            process.on("worker", (worker) => {
              for (const stream of [worker.stdout, worker.stderr]) {
                ${read};
                read++;
              }
            });
            (${warmUp})(require("bcrypt-shoal")).then(() => {
              console.log(JSON.stringify({ read, isLogOpen: log.writable }));
            });`,
        });
        const options = { cwd, env: { ...env, BCRYPT_THREADS: "2" }, timeout: DEADLINE_MS };
        expect(await run(program, [...flags, "worker-output.cjs"], options)).to.eql({
          code: 0,
          signal: null,
          stdout: '{"read":4,"isLogOpen":true}\n',
          stderr: "",
        });
      });
    }
  });
}
