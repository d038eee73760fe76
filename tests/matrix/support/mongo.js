import { scratchFolder } from "../../support/process.js";
import { freePort, startProgram } from "./server.js";
import { condaTool } from "./tools.js";

export async function startMongo() {
  const port = await freePort();
  const args = [
    "--dbpath",
    scratchFolder(),
    "--bind_ip=127.0.0.1",
    `--port=${port}`,
    "--nounixsocket",
  ];
  const ready = /Waiting for connections/;
  const { stop } = await startProgram(condaTool("mongodb", "mongod"), args, { ready });
  return { url: `mongodb://127.0.0.1:${port}/test`, stop };
}
